/** Resolves on Ctrl-C or SIGTERM, so that a subcommand can close its links and exit with status 0. */
export function stopSignal(): Promise<void> {
  return new Promise((resolve) => {
    process.once('SIGINT', resolve);
    process.once('SIGTERM', resolve);
  });
}

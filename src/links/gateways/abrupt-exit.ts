const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/**
 * Runs a synchronous action if the process ends without closing its links, as `doctor` does on Ctrl-C.
 * The result calls that off.
 */
export function onAbruptExit(action: () => void): () => void {
  const cancel = (): void => {
    process.off('exit', action);
    for (const signal of ENDING_SIGNALS) process.off(signal, onSignal);
  };
  function onSignal(signal: NodeJS.Signals): void {
    // Whoever else listens ends the process in good order.
    if (process.listenerCount(signal) > 1) return;
    cancel();
    action();
    process.kill(process.pid, signal);
  }
  process.on('exit', action);
  // First in line, because a listener that runs only once is gone before the next one counts.
  for (const signal of ENDING_SIGNALS) process.prependListener(signal, onSignal);
  return cancel;
}

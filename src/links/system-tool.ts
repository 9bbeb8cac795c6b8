const TIME_LIMIT_MS = 10_000;

/** The output of a program such as `ip`; null where it is absent or fails. */
export async function askTool(tool: string, args: string[], signal?: AbortSignal): Promise<string | null> {
  const { execFile } = await import('node:child_process');
  const env = { PATH: `${process.env.PATH ?? ''}:/usr/sbin:/sbin` };
  return new Promise((resolve) => {
    execFile(tool, args, { env, signal, timeout: TIME_LIMIT_MS }, (error, output) =>
      resolve(error ? null : output),
    );
  });
}

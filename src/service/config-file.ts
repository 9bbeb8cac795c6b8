import { homedir } from 'node:os';
import { type Config, DEFAULT_CONFIG } from '../bridge/config/config.js';
import { UsageError } from '../support/errors.js';
import { openLog } from '../logs/input/open-log.js';

const LARGEST_FILE_BYTES = 1024 * 1024;

export async function readConfigText(path: string): Promise<string> {
  // Opened like a log, because editors on Windows add a byte-order mark or save as UTF-16.
  const file = await openLog(path);
  let bytes = Buffer.alloc(0);
  for await (const chunk of file.chunks()) {
    bytes = Buffer.concat([bytes, chunk]);
    if (bytes.length > LARGEST_FILE_BYTES)
      throw new UsageError(`${path} is over 1 MiB, too large for a configuration.`);
  }
  return bytes.toString();
}

/** A shell expands `~`, but neither in a file nor after `file:`. */
function inHomeDirectory(path: string): string {
  return path.replace(/^(file:)?~(?=$|[/\\])/, (_, scheme: string = '') => scheme + homedir());
}

export function withHomeDirectory(config: Config): Config {
  const expanded = (path: string | null): string | null => (path === null ? null : inHomeDirectory(path));
  return {
    ...config,
    receiver: expanded(config.receiver),
    bus: expanded(config.bus),
    corrections: config.corrections && {
      ...config.corrections,
      passwordFile: expanded(config.corrections.passwordFile),
    },
    stateDirectory: expanded(config.stateDirectory),
    recordDirectory: expanded(config.recordDirectory),
  };
}

export async function loadConfig(path: string | undefined): Promise<Config> {
  if (path === undefined) return DEFAULT_CONFIG;
  const text = await readConfigText(path);
  const { parseConfig } = await import('../bridge/config/parse-config.js');
  return withHomeDirectory(parseConfig(text, path));
}

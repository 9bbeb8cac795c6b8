import { parseCommand } from '../../src/receiver/commands/parse.js';

/** False for the questions with which the bridge reads, checks and fences, and for the empty line that clears the way. */
export function isChange(line: string) {
  const parsed = parseCommand(line);
  return line.trim() !== '' && !(parsed.ok && parsed.command.effect === 'query');
}

import { FromPgn } from '@canboat/canboatjs';
import type { N2kMessage } from '../../src/n2k/frame.js';
import { toHex } from './bytes.js';

/** The fields of a whole message as canboatjs, a decoder independent of ours, names and reads them. */
export function canboatFields(message: Pick<N2kMessage, 'pgn' | 'data'> & Partial<N2kMessage>) {
  const { pgn, data, priority = 6, src = 1, dst = 255 } = message;
  // A new parser, told that messages are whole: it would otherwise guess the framing and keep its guess.
  const parser = new FromPgn({ format: 1, useCamel: true });
  const bytes = toHex(data).match(/../g) ?? [];
  const line = ['2020-01-01T00:00:00.000Z', priority, pgn, src, dst, data.length, ...bytes].join(',');
  const decoded = parser.parseString(line);
  if (!decoded) throw new Error(`canboatjs cannot decode ${line}`);
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- the fields differ with the PGN
  return decoded.fields as Record<string, any>;
}

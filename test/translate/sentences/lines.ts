import { expect } from 'vitest';
import { parseConfig } from '../../../src/bridge/config/parse-config.js';
import { ReceiverLogConverter } from '../../../src/logs/receiver-conversion/converter.js';
import { ReceiverParser } from '../../../src/receiver/framing/parser.js';
import { sentence } from '../../support/bytes.js';
import { logOf } from '../../support/conversion.js';

/** The text between `$` and `*` of a line that is well formed. */
export function bodyOf(line: string) {
  const body = line.slice(1, -5);
  if (
    line !== sentence(body) ||
    line.length > 82 ||
    !/^[A-Z]{5}(,[A-Z\d.-]*)+$/.test(body) ||
    /NaN/i.test(body)
  )
    expect.fail(`malformed: ${JSON.stringify(line)}`);
  return body;
}

/** The bodies of the sentences that a receiver log converts to. */
export function sentencesOf(parts: (string | Uint8Array)[], toml = '') {
  const bodies: string[] = [];
  const converter = new ReceiverLogConverter(
    parseConfig(toml),
    () => {},
    (line) => bodies.push(bodyOf(line)),
  );
  const parser = new ReceiverParser(converter);
  parser.push(logOf(parts));
  parser.end();
  converter.end();
  return bodies;
}

export const named = (bodies: string[], name: string) => bodies.filter((body) => body.startsWith(name, 2));

export function degreesOf(text: string, side: string) {
  const degrees = Math.floor(Number(text) / 100) + (Number(text) % 100) / 60;
  return 'SW'.includes(side) ? -degrees : degrees;
}

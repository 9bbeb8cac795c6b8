import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { canboatFields } from '../support/canboat.js';
import { converted, type Heard } from '../support/conversion.js';
import { playedLive } from '../support/live-log.js';

const FOLDER = fileURLToPath(new URL('../../fixtures/cases/', import.meta.url));
const MANAGEMENT_PGNS = [60928, 126993, 126996];

function fieldsText(message: Heard) {
  const rounded = (_: string, value: unknown) =>
    typeof value === 'number' ? Number(value.toFixed(7)) : value;
  const known = Object.entries(canboatFields(message)).filter(
    ([name, value]) => (value ?? null) !== null && !name.startsWith('reserved') && value.length !== 0,
  );
  return (
    known.map(([name, value]) => `${name}=${JSON.stringify(value, rounded)}`).join(' ') || 'not available'
  );
}

const dataOf = (messages: Heard[]) => messages.filter(({ pgn }) => !MANAGEMENT_PGNS.includes(pgn));
const byPgn = (messages: Heard[]) =>
  messages.toSorted((a, b) => a.pgn - b.pgn).map((message) => `${message.pgn} ${fieldsText(message)}`);

it.each(readdirSync(FOLDER).filter((name) => !name.endsWith('.expected')))('%s', async (name) => {
  const log = readFileSync(FOLDER + name);
  const toml = Array.from(log.toString().matchAll(/^# config:(.*)/gm), ([, line]) => line).join('\n');
  const messages = dataOf(converted([log], toml));
  const lines = messages.map(
    (message) => `${new Date(message.atMs).toISOString()} ${message.pgn} ${fieldsText(message)}\n`,
  );
  await expect(lines.join('')).toMatchFileSnapshot(`${FOLDER}${name}.expected`);

  // Only a live bridge says "no fix" of a receiver that never speaks of position.
  const isUnprompted = (message: Heard) =>
    !messages.some(({ pgn }) => pgn === message.pgn) &&
    [129025, 129026, 129029].includes(message.pgn) &&
    !/latitude|sog/.test(fieldsText(message));
  expect(byPgn(dataOf(playedLive(log, toml)).filter((message) => !isUnprompted(message)))).toEqual(
    byPgn(messages),
  );
});

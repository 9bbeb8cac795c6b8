// RTKLIB's convbin as an independent decoder of Hemisphere's blocks, and a reader of the RINEX 3 that it writes.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchDirectory } from './program.js';

/** By satellite, such as `G12`, then by RINEX code, such as `C1C`. */
type Epoch = { unixMs: number; satellites: Record<string, Record<string, number>> };

const timeOf = (text: string) => {
  const [year, month, day, hour, minute, second] = text.trim().split(/ +/).map(Number);
  return Date.UTC(year, month - 1, day, hour, minute) + Math.round(second * 1000);
};

function partsOf(path: string) {
  const [header = '', body = ''] = existsSync(path)
    ? readFileSync(path, 'latin1').split(/END OF HEADER.*\n/)
    : [];
  return { header: header.split('\n'), body };
}

function readObservations(path: string): Epoch[] {
  const { header, body } = partsOf(path);
  const codes = Object.fromEntries(
    header
      .filter((line) => line.includes('OBS TYPES'))
      .map((line) => [line[0], line.slice(7, 60).trim().split(' ')]),
  );
  const valuesIn = (line: string) =>
    Object.fromEntries(
      codes[line[0]]
        .map((code, index) => [code, parseFloat(line.slice(3 + 16 * index, 17 + 16 * index))] as const)
        .filter(([, value]) => !Number.isNaN(value)),
    );
  return body
    .split('> ')
    .slice(1)
    .map((text) => {
      const [first, ...lines] = text.trimEnd().split('\n');
      return {
        unixMs: timeOf(first),
        satellites: Object.fromEntries(lines.map((line) => [line.slice(0, 3), valuesIn(line)])),
      };
    });
}

function readEphemerides(path: string) {
  return partsOf(path)
    .body.split(/^(?=\w)/m)
    .filter(Boolean)
    .map((text) => ({
      satellite: text.slice(0, 3),
      unixMs: timeOf(text.slice(3, 23)),
      terms: text
        .slice(23)
        .match(/-?\d?\.\d+[DE][+-]\d\d/g)!
        .map((term) => Number(term.replace('D', 'E'))),
    }));
}

/** `from` is a time as `-ts` takes it. Version 2.4.3 b34 garbles a log of Bin76 unless it lies after the first epoch. */
export function convbin(bytes: Uint8Array, from?: string) {
  const directory = scratchDirectory();
  writeFileSync(join(directory, 'raw.bin'), bytes);
  const options = `-r hemis -ro -ENAGLO ${from ? `-ts ${from} ` : ''}-v 3.03 -od -os -o raw.obs -n raw.nav raw.bin`;
  execFileSync('convbin', options.split(' '), { cwd: directory, stdio: 'ignore' });
  return {
    epochs: readObservations(join(directory, 'raw.obs')),
    ephemerides: readEphemerides(join(directory, 'raw.nav')),
  };
}

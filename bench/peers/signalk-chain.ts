// Signal K's way from NMEA 0183 to CAN frames, without the server around it: LOG -> candump lines on stdout.
import { readFileSync, writeSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';

interface Delta {
  readonly updates: readonly {
    readonly values: readonly { readonly path: string; readonly value: unknown }[];
  }[];
}
interface Conversion {
  readonly keys: readonly string[];
  callback(...values: unknown[]): object[];
}

const require = createRequire(resolve('bench/peers/package.json'));
const parserModule = require('@signalk/nmea0183-signalk') as { default?: unknown };
const Parser = (parserModule.default ?? parserModule) as new () => { parse(line: string): Delta | null };
const { pgnToCandump3 } = require('@canboat/canboatjs') as { pgnToCandump3: (pgn: object) => string[] };
const conversions = ['gps', 'cogSOG', 'trueheading'].map((name) =>
  (require(`signalk-to-nmea2000/conversions/${name}`) as () => Conversion)(),
);

const parser = new Parser();
const latest = new Map<string, unknown>();
const lines: string[] = [];

function flush(): void {
  writeSync(1, `${lines.splice(0).join('\n')}\n`);
}

for (const sentence of readFileSync(process.argv[2] ?? 0, 'latin1').split('\r\n')) {
  const values =
    sentence === '' ? [] : (parser.parse(sentence)?.updates.flatMap((update) => update.values) ?? []);
  for (const { path, value } of values) latest.set(path, value);
  for (const conversion of conversions) {
    if (!values.some(({ path }) => conversion.keys.includes(path))) continue;
    for (const pgn of conversion.callback(...conversion.keys.map((key) => latest.get(key)))) {
      lines.push(...pgnToCandump3({ prio: 2, src: 35, dst: 255, ...pgn }));
    }
  }
  if (lines.length > 5000) flush();
}
flush();

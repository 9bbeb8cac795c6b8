import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseConfig } from '../../../src/bridge/config/parse-config.js';
import { UsageError } from '../../../src/support/errors.js';

const words = (text: string) => fc.constantFrom(...text.split(' '));
const table = words('[device] [data] [pgn] [pgn.129025] [[pgn.129025]] [[data]] [constructor] [web]');
const key = words(
  'web device data pgn 129025 pgn.129025 address earliest_date variation_deg rate_hz interval_ms toString __proto__',
);
const value = words(
  '0 35 -1 2.5 1e400 nan -inf 99999999999999999999 true "" "8080" [] [{}] {} {rate_hz=2} 2020-01-01 2020-13-01 12:00:00',
);
const line = fc.oneof(
  { weight: 2, arbitrary: table },
  { weight: 7, arbitrary: fc.tuple(key, value).map((pair) => pair.join(' = ')) },
  { weight: 1, arbitrary: fc.string() },
);

it('gives finite settings, or a usage error that names the file', () => {
  fc.assert(
    fc.property(fc.array(line, { maxLength: 4 }), (lines) => {
      let config;
      try {
        config = parseConfig(lines.join('\n'), 'boat.toml');
      } catch (error) {
        expect(error).toBeInstanceOf(UsageError);
        expect((error as Error).message).toMatch(/^boat\.toml[:,] /);
        return;
      }
      JSON.stringify(config, (_, setting) => {
        if (typeof setting === 'number') expect(setting).toSatisfy(Number.isFinite);
        return setting;
      });
    }),
  );
});

import { expect, it } from 'vitest';
import { DEFAULT_CONFIG } from '../../src/bridge/config/config.js';
import { wantedPgns } from '../../src/bridge/wanted-pgns.js';

it('a plain bridge wants network management, commands and heartbeats, and no data of others', () => {
  expect(new Set(wantedPgns({ config: DEFAULT_CONFIG }))).toEqual(
    new Set([59392, 59904, 60160, 60416, 60928, 65240, 126208, 126720, 126993]),
  );
});

it('a bridge with false positions wants those of others', () => {
  expect(wantedPgns({ config: DEFAULT_CONFIG, hasFalsePositions: true })).toEqual(
    expect.arrayContaining([60928, 129025, 129029]),
  );
});

it.each([{ web: '8080' }, { recordDirectory: 'recordings' }, { ydraw: ['1457'] }])(
  'a bridge with %o wants everything',
  (setting) => {
    expect(wantedPgns({ config: { ...DEFAULT_CONFIG, ...setting } })).toBe('all');
  },
);

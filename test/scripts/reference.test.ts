import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { addressClaimPgn, decode, PGNS } from '../../pgn/index.js';
import { prose, table } from '../../scripts/reference/markdown.js';
import { REFERENCE_DIRECTORY, referencePages } from '../../scripts/reference/pages.js';
import { FROM_HEMISPHERE, FROM_OTHER_MAKERS, RECORDED_PGNS } from '../../scripts/reference/recordings.js';
import { ReceiverParser } from '../../src/receiver/framing/parser.js';
import { read } from '../logs/bus/helpers.js';
import { capturePath, captures, describeWith } from '../support/needs.js';

describe('the reference pages', () => {
  const pages = referencePages();

  it.each(Object.keys(pages))('%s is current; if not, `npm run reference` renews it', (name) => {
    expect(readFileSync(new URL(name, REFERENCE_DIRECTORY), 'utf8')).toBe(pages[name]);
  });

  it.each(Object.keys(pages))('each link in %s leads to one heading of that name', (name) => {
    const links = [...pages[name].matchAll(/\[([^\][]+)\]\(([\w.]*)#([\w-]+)\)/g)];
    expect(links.length).toBeGreaterThan(20);
    for (const [, text, file, anchor] of links) {
      const headings = [...pages[file || name].matchAll(/^#+ (.*)/gm)].map(([, heading]) => heading);
      expect(headings.filter((heading) => heading.toLowerCase().replaceAll(',', '') === anchor)).toEqual([
        text,
      ]);
    }
  });

  it('give the offset of a field in every slot of a list', () => {
    // Bin309: 12 bytes of header and 16 for each satellite, whose eight upper bytes of strength start at its byte 8.
    expect(pages['binary.md']).toContain('| `satellites[].signals[].cn0DbHz` | 20+16n+m, 18+16n |');
  });

  it('keep text from the tables from turning into markup', () => {
    expect(table(['a'], [[prose('$JATT,HBIAS, then <x> * `$> <y>` | z')]]).split('\n')[2]).toBe(
      '| `$JATT,HBIAS`, then \\<x> \\* `$> <y>` \\| z |',
    );
  });
});

describeWith([captures], 'the marks for what a real recording holds', () => {
  const HEMISPHERE_MANUFACTURER_CODE = 88;
  const SIMULATED = ['actisense-523.rx.ebl', 'simulator2.raw'];

  const logsIn = (directory: string) =>
    readdirSync(capturePath(directory))
      .filter((name) => !name.endsWith('.chk') && !SIMULATED.includes(name))
      .map((name) => readFileSync(capturePath(`${directory}/${name}`)));

  function typesIn(directory: string) {
    const types = new Set<string>();
    const parser = new ReceiverParser({ onMessage: ({ type }) => void types.add(type) });
    for (const log of logsIn(directory)) {
      parser.push(log);
      parser.end();
    }
    return [...types].filter((type) => type !== 'reply' && !type.startsWith('unknown')).sort();
  }

  it('name the messages recorded from Hemisphere receivers', () => {
    expect(FROM_HEMISPHERE.toSorted()).toEqual(typesIn('receiver/hemisphere'));
  });

  it("name the messages recorded from other makers' receivers", () => {
    expect(FROM_OTHER_MAKERS.toSorted()).toEqual(typesIn('receiver/nmea0183'));
  });

  it('name the PGNs recorded on real buses, where no device is a Hemisphere', () => {
    const messages = readdirSync(capturePath('bus'))
      .flatMap((format) => logsIn(`bus/${format}`))
      .flatMap((log) => read(log).messages);
    const recorded = new Set(messages.map(({ pgn }) => pgn));
    expect(RECORDED_PGNS).toEqual(PGNS.map(({ pgn }) => pgn).filter((pgn) => recorded.has(pgn)));
    const makers = messages
      .filter(({ pgn }) => pgn === addressClaimPgn.pgn)
      .map(({ data }) => decode(addressClaimPgn, data).manufacturerCode);
    expect(makers).toContain(1855);
    expect(makers).not.toContain(HEMISPHERE_MANUFACTURER_CODE);
  });
});

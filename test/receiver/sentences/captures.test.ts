import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { capturePath, captures, describeWith } from '../../support/needs.js';
import { parseChunks } from '../../support/receiver-parser.js';

const read = (name: string) => readFileSync(capturePath(`receiver/${name}`));

/** gpsd echoes each sentence and then reports on it, which pairs its answer with the messages so far. */
function* gpsdReports(name: string, kind: string) {
  let lines: string[] = [];
  for (const line of read(`${name}.chk`).toString('latin1').split('\n').slice(0, -1)) {
    if (line.startsWith('$')) lines.push(`${line}\n`);
    if (!line.startsWith(`{"class":"${kind}"`)) continue;
    yield { report: JSON.parse(line), messages: parseChunks(...lines).messages };
    lines = [];
  }
}

describeWith([captures], 'real recordings', () => {
  it('a Crescent log has 1,882 sound blocks, a bare reply between two of them, and a cut end', () => {
    const { messages, offsets, discards } = parseChunks(read('hemisphere/cres_20080526.bin'));
    expect(messages).toHaveLength(1883);
    expect(messages[offsets.indexOf(10_868)]).toEqual({ type: 'reply', text: '' });
    expect(discards).toMatchObject([{ cause: 'cut', offset: 261_948, detail: 'Bin99' }]);
  });

  it.each([
    'hemisphere/hemi.log',
    ...[
      'beidou-bd',
      'bundg_zeus_9',
      'garmin-10x',
      'hp58534a',
      'nbp1406-pcod-midnight',
      'neo-m8n',
      'nmea-rtk',
      'polarx2',
      'pypilot',
      'quectel',
      'rst39',
      'saab-r4',
      'skytraq-PX1172RH_DS',
      'telit-pls83-w',
      'ublox-lea-5q',
      'ublox-zed-f9p-nmea',
    ].map((name) => `nmea0183/${name}.log`),
  ])('%s gives a message for every sentence', (name) => {
    const log = read(name);
    const { messages, faults } = parseChunks(log);
    expect(faults).toEqual([]);
    expect(messages).toHaveLength(log.toString('latin1').match(/^ *\$/gm).length);
  });

  it.each(['ublox-zed-f9p-nmea', 'neo-m8n', 'telit-pls83-w', 'skytraq-PX1172RH_DS', 'beidou-bd'])(
    '%s agrees with gpsd on satellites and DOPs',
    (name) => {
      const compared = { satellites: 0, dops: 0 };
      let inView = [];
      let lastGsa;
      for (const { report, messages } of gpsdReports(`nmea0183/${name}.log`, 'SKY')) {
        inView = [...inView, ...messages.flatMap((message) => message.satellites ?? [])].slice(-400);
        lastGsa = messages.findLast(({ type, pdop }) => type === 'GSA' && pdop !== null) ?? lastGsa;
        // gpsd renumbers satellites, so they are matched by place and strength. It leaves out what it takes for 0.
        const ours = new Set(
          inView.map(({ elevationDeg, azimuthDeg, snrDbHz }) =>
            [elevationDeg ?? 0, azimuthDeg ?? 0, snrDbHz ?? 0].join(),
          ),
        );
        for (const { el = 0, az = 0, ss = 0 } of report.satellites ?? []) {
          expect(ours).toContain([el, az, ss].join());
          compared.satellites++;
        }
        if (lastGsa === undefined || report.pdop === undefined) continue;
        expect(lastGsa).toMatchObject({ pdop: report.pdop, vdop: report.vdop });
        compared.dops++;
      }
      expect(compared.satellites).toBeGreaterThan(20);
      expect(compared.dops).toBeGreaterThan(0);
    },
  );
});

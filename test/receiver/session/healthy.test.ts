import { describe, expect, it } from 'vitest';
import { request } from '../../support/bus-tool.js';
import { canboatFields } from '../../support/canboat.js';
import { ofPgn } from '../../support/conversion.js';
import { boat } from './boat.js';

describe.each([19_200, 115_200])('at %d baud', (baud) => {
  it.each(['vega', 'vector-2005'] as const)(
    'a healthy factory-fresh %s has no warning and no fault',
    (model) => {
      const { clock, conditions, notices } = boat({ receiver: { model, baud } });
      clock.runFor(70_000);
      expect(conditions().filter(({ severity }) => severity !== 'note')).toEqual([]);
      expect(notices.filter(({ level }) => level !== 'info')).toEqual([]);
    },
  );

  it('a request for 129538 is answered within 20 ms, in any part of a second, with the real mask', () => {
    const { clock, tool } = boat({ receiver: { baud, saved: ['$JMASK,12'] } });
    clock.runFor(10_000);
    for (let count = 0; count < 10; count++) {
      tool.send(126208, 35, request(129538));
      const masksRad = ofPgn(tool.listen(20), 129538).map((each) => canboatFields(each).svElevationMask);
      expect(masksRad).toEqual([expect.closeTo((12 * Math.PI) / 180, 3)]);
      clock.runFor(1080);
    }
  });
});

it('heading at 20 Hz and 115200 baud has no gap over 60 ms, and the log says what was left out for it', () => {
  const { clock, headings, log, receiver } = boat({
    receiver: { baud: 115_200, maxRateHz: 20 },
    toml: '[pgn.127250]\nrate_hz = 20',
  });
  // Long enough for every routine question.
  clock.runFor(80_000);
  const timesMs = headings(10_000).flatMap(({ errorDeg, atMs }) => (errorDeg === null ? [] : [atMs]));
  expect(timesMs).toHaveLength(70 * 20);
  expect(Math.max(...timesMs.slice(1).map((atMs, index) => atMs - timesMs[index]))).toBeLessThanOrEqual(60);
  const leftOut = ['GLGSV', 'GAGSV', 'GBGSV', 'GQGSV'].filter((name) => !receiver.outputs.has(name));
  expect(leftOut).not.toEqual([]);
  for (const name of leftOut) expect(log()).toMatch(new RegExp(`left out.*${name}`));
});

describe('the trace', () => {
  const traceOf = ({ notices }: ReturnType<typeof boat>) =>
    notices.filter(({ topic }) => topic === 'trace').map(({ text }) => text.replace(/^\d+\.\d{3} /, ''));

  it('is off unless it is asked for', () => {
    const parts = boat();
    parts.clock.runFor(5000);
    expect(traceOf(parts)).toEqual([]);
  });

  it('holds each command and reply, and what was concluded', () => {
    const parts = boat({ toml: 'trace = true' });
    const replies: string[] = [];
    parts.line.onMessage = ({ kind, text }) => (kind === 'reply' && replies.push(text.trim()), null);
    parts.clock.runFor(5000);
    parts.type('$JMASK,9');
    parts.clock.runFor(2000);
    const trace = traceOf(parts);
    const marked = (mark: string) =>
      trace.filter((text) => text.startsWith(mark)).map((text) => text.slice(2).replace(' (fence)', ''));
    expect([marked('>'), marked('<')]).toEqual([parts.commands, replies]);
    expect(marked('=')).toEqual(
      expect.arrayContaining([
        'serial number is 20260042 (confirmed)',
        'GPHDT arrives at 10 Hz',
        '$JMASK,9 is accepted',
      ]),
    );
  });

  it.each([
    ['$JETHERNET,NTRIPCLIENT,caster,2101,KIEL,me,hunter2', 'hunter2'],
    ['$JETHERNET,NTRIPSERVER,caster,2101,KIEL,RTCM3,hunter2', 'hunter2'],
    ['$JK,K3Y4567890', 'K3Y4567890'],
  ])('does not hold the secret in %s', (command, secret) => {
    const { clock, type, commands, log } = boat({ toml: 'trace = true' });
    clock.runFor(5000);
    type(command);
    clock.runFor(10_000);
    expect(commands).toContain(command);
    expect(log()).toContain(`> ${command.replace(secret, '***')}`);
    expect(log()).not.toContain(secret);
  });

  it.each(['$>JETHERNET', '$>JETHRNET'])(
    'does not hold a password that the receiver repeats after %s',
    (start) => {
      const { clock, type, line, log } = boat({ toml: 'trace = true' });
      clock.runFor(5000);
      type('$JETHERNET');
      clock.runFor(1);
      line.fromReceiver(Buffer.from(`${start},NTRIPCLIENT,caster,2101,KIEL,me,hunter2\r\n`));
      clock.runFor(2000);
      expect(log()).toContain(`< ${start}`);
      expect(log().match(/.*hunter2/g)).toBeNull();
    },
  );
});

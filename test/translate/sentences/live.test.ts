import { describe, expect, it, vi } from 'vitest';
import { logOf } from '../../support/conversion.js';
import { OUTPUTS } from '../../../src/translate/output/outputs.js';
import { rig, type RigOptions } from '../../support/rig.js';
import { gga, hdt, NOON, placeAt } from '../../support/sentences.js';
import { bodyOf, named } from './lines.js';

function talking(options: RigOptions) {
  const bench = rig(options);
  const bodies = (destination = 0) =>
    bench.sentences.filter((each) => each.destination === destination).map(({ line }) => bodyOf(line));
  /** Of each sentence, once set-up is over. Of GSA and GSV, the first of each list counts. */
  function ratesHz(destination = 0) {
    if (bench.clock.nowMs === 0) {
      bench.clock.runFor(10_000);
      bench.sentences.length = 0;
      bench.clock.runFor(20_000);
    }
    const firsts = bodies(destination).filter((body) => !/^(GNGSA.*[^1]$|G[^P]GSV|GPGSV,\d,[^1])/.test(body));
    const names = new Set(firsts.map((body) => body.slice(2, 5)));
    return Object.fromEntries(
      [...names].map((name) => [name, Math.round(named(firsts, name).length / 2) / 10]),
    );
  }
  return { ...bench, bodies, ratesHz };
}

it('asks a factory-fresh receiver for all that they need, with every PGN off', () => {
  const off = OUTPUTS.map(({ definition }) => `[pgn.${definition.pgn}]\nenabled = false`).join('\n');
  const { ratesHz, bodies } = talking({ toml: `nmea0183 = 1\n${off}`, receiver: { outputs: {} } });
  const [slow, fast] = ['RMC GGA GLL VTG ZDA GSA GSV GST', 'HDT THS HDG ROT'].map((names) =>
    names.split(' '),
  );
  expect(ratesHz()).toEqual(
    Object.fromEntries([...slow.map((name) => [name, 1]), ...fast.map((name) => [name, 10])]),
  );
  expect(named(bodies(), 'RMC').at(-1)).toMatch(/,5.83,40.00,210626,4.30,E,D$/);
});

it('gives each destination its own sentences and rates', () => {
  const { ratesHz } = talking({
    toml: 'nmea0183 = ["1,rmc,HDT=4,GSV", "2"]\n[sentences]\nRMC = 5\nGSV = 0\nTHS = 0\nZDA = 0.2',
  });
  expect(ratesHz(0)).toEqual({ RMC: 5, HDT: 4, GSV: 1 });
  expect(ratesHz(1)).toEqual({
    RMC: 5,
    GGA: 1,
    GLL: 1,
    VTG: 1,
    ZDA: 0.2,
    GSA: 1,
    GST: 1,
    HDT: 10,
    HDG: 10,
    ROT: 10,
  });
});

it('changes no frame of the bus, nor its time', () => {
  const [plain, served] = ['', 'nmea0183 = ["1", "COM3@4800"]'].map((toml) => {
    const { clock, tool } = rig({ toml });
    clock.runFor(8000);
    return tool.messages;
  });
  expect(served).toEqual(plain);
});

it('goes on while the bus is down', () => {
  const { bridge, ratesHz } = talking({ toml: 'nmea0183 = "1,RMC,HDT"' });
  bridge.take({ kind: 'bus-down' }, 0);
  expect(ratesHz()).toEqual({ RMC: 1, HDT: 10 });
});

describe('on a serial port', () => {
  it.each([
    ['', { HDT: 5, HDG: 1 }],
    ['[data]\nheading_reference = "magnetic"', { HDT: 1, HDG: 4 }],
  ])('the defaults fit 4800 baud %s', (data, heading) => {
    const { ratesHz, sentences } = talking({ toml: `nmea0183 = "COM3@4800"\n${data}` });
    const rates = ratesHz();
    expect(rates).toMatchObject({ RMC: 1, GGA: 1, GLL: 1, VTG: 1, ROT: 1, ZDA: 0.2 });
    // Heading that is overtaken while it waits behind the position is left out.
    for (const [name, hz] of Object.entries(heading))
      expect(rates[name]).toBeGreaterThanOrEqual(Math.min(hz, 3));
    // A line at 480 characters a second: nothing may wait in the port's own buffer.
    let freeMs = 0;
    for (const { line, atMs } of sentences) {
      expect(freeMs - atMs).toBeLessThan(11);
      freeMs = Math.max(freeMs, atMs) + line.length / 0.48;
    }
  });

  it('position waits for one line at most behind the satellites, whose lists stay whole', () => {
    const { ratesHz, sentences, bodies } = talking({ toml: 'nmea0183 = ["COM3@4800,RMC,GSV", "1,RMC"]' });
    expect(ratesHz()).toEqual({ RMC: 1, GSV: 0.2 });
    for (const { line, atMs } of sentences.filter(({ destination }) => destination === 1).slice(0, -1))
      expect(
        sentences.find((each) => each.destination === 0 && each.line === line)!.atMs - atMs,
      ).toBeLessThan(150);
    expect(
      named(bodies(), 'GSV')
        .map((body) => body.slice(0, 9))
        .join(' '),
    ).toMatch(/(GPGSV,4,1 GPGSV,4,2 GPGSV,4,3 GPGSV,4,4 (G[LAB]GSV,3,. ){9}){2}/);
  });
});

describe('the rules of the data', () => {
  const fed = () =>
    talking({ toml: 'nmea0183 = "1,GLL,HDT,HDG"\n[data]\nvariation_deg = 5', receiver: null });

  it('a receiver that never speaks gives void', () => {
    const { clock, bodies } = fed();
    clock.runFor(4500);
    expect(bodies()).toEqual(['GPGLL,,,,,,V,N', 'GPGLL,,,,,,V,N']);
  });

  it('late data gives void', () => {
    const { clock, feed, bodies } = fed();
    for (let index = 0; index < 12; index++) {
      clock.runFor(1400);
      feed(logOf([gga(NOON + index, { place: placeAt(index) }), hdt(index)]));
    }
    expect(bodies()).toContain('GPHDT,1.00,T');
    expect(bodies().slice(-3).sort()).toEqual(['GPGLL,,,,,,V,N', 'GPHDT,,T', 'HCHDG,,,,5.00,E']);
  });

  it('a withheld heading is empty, true and magnetic', () => {
    const { bridge, feed, bodies, clock } = fed();
    vi.spyOn(bridge.session, 'headingHold', 'get').mockReturnValue({ cause: 'confirming', settings: [] });
    feed(logOf([hdt(90)]));
    clock.runFor(500);
    expect(bodies()).toEqual(['GPHDT,,T', 'HCHDG,,,,5.00,E']);
  });

  it('a variation that is set from the bus holds for them too', () => {
    const { bridge, feed, bodies } = fed();
    bridge.publisher.setManualVariation(-Math.PI / 18);
    feed(logOf([hdt(90)]));
    expect(named(bodies(), 'HDG')).toEqual(['HCHDG,100.00,,,10.00,W']);
  });
});

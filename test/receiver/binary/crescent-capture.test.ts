import { readFileSync } from 'node:fs';
import { beforeAll, expect, it } from 'vitest';
import { ReceiverParser } from '../../../src/receiver/framing/parser.js';
import type { ReceiverMessage } from '../../../src/receiver/message.js';
import { fromHex } from '../../support/bytes.js';
import { capturePath, captures, describeWith } from '../../support/needs.js';
import type { Message } from './blocks.js';
import { gpsSatellite, LIGHT_MPS, sighting } from './geometry.js';

const L1_WAVELENGTH_M = 0.190_293_672_798_365;

/** CRC-24Q leaves no remainder over a message that ends in its own CRC. */
function crcRemainder(bytes: Uint8Array, bitCount: number) {
  let remainder = 0;
  for (let bit = 0; bit < bitCount; bit++) {
    remainder = (remainder << 1) | ((bytes[bit >> 3] >> (7 - (bit & 7))) & 1);
    if (remainder & 0x100_0000) remainder ^= 0x186_4cfb;
  }
  return remainder;
}

const largest = (errors: number[]) => {
  expect(errors.length).toBeGreaterThan(0);
  return Math.max(...errors.map(Math.abs));
};

describeWith([captures], 'a Crescent receiver in Japan, 2008', () => {
  const messages: ReceiverMessage[] = [];
  const all = <Id extends number>(id: Id) =>
    messages.filter(({ type }) => type === `Bin${id}`) as Message<Id>[];
  const channelOf = (prn: number, epoch = 0) =>
    all(99)[epoch].satellites.find((channel) => channel.prn === prn)!;

  beforeAll(() => {
    const parser = new ReceiverParser({ onMessage: (message) => void messages.push(message) });
    parser.push(readFileSync(capturePath('receiver/hemisphere/cres_20080526.bin')));
    parser.end();
  });

  it('decodes every whole block', () => {
    expect([1, 80, 93, 95, 96, 97, 99].map((id) => all(id).length)).toEqual([312, 622, 4, 9, 312, 312, 311]);
    expect(messages.filter(({ type }) => type !== 'reply')).toHaveLength(1882);
  });

  it('starts at 06:01:20 UTC, 14 s behind GPS time', () => {
    const [fix] = all(1);
    const gpsMs = Date.UTC(1980, 0, 6 + 7 * fix.gpsWeek) + fix.timeOfWeekSeconds * 1000;
    expect(new Date(gpsMs - all(99)[0].leapSeconds! * 1000).toISOString()).toBe('2008-05-26T06:01:20.000Z');
    expect(fix).toMatchObject({
      latitudeDeg: expect.closeTo(35.8729045, 7),
      longitudeDeg: expect.closeTo(138.3898049, 7),
      ellipsoidalHeightM: expect.closeTo(995.874, 3),
      satellitesUsed: 8,
      navMode: 'differential3d',
    });
  });

  it('gives whole seconds, though the receiver misses them by nanoseconds', () => {
    expect(all(1).filter(({ timeOfWeekSeconds }) => !Number.isInteger(timeOfWeekSeconds))).toEqual([]);
    expect(all(96).some(({ timeOfWeekSeconds }) => timeOfWeekSeconds % 1 > 0.5)).toBe(true);
  });

  it('reads Bin99 mode 0x0B as a 3D differential fix', () => {
    expect(all(99)[0]).toMatchObject({ fixMode: 'fix3d', differential: true });
  });

  it('finds the SBAS channels beyond an empty one in the middle of the list', () => {
    const { satellites } = all(99)[0];
    expect(satellites.map(({ channel }) => channel)).toEqual([0, 1, 2, 3, 4, 5, 6, 8, 9, 10, 11]);
    expect(satellites.filter(({ system }) => system === 'sbas').map(({ prn }) => prn)).toEqual([129, 137]);
  });

  it('gives the same strength and Doppler from Bin96 and Bin99, which store them differently', () => {
    const { observations } = all(96)[0];
    expect(largest(observations.map(({ prn, cn0DbHz }) => cn0DbHz! - channelOf(prn).cn0DbHz!))).toBeLessThan(
      0.3,
    );
    const dopplerErrors = observations.map(
      ({ prn, rangeRateMps }) => rangeRateMps / L1_WAVELENGTH_M + channelOf(prn).expectedDopplerHz,
    );
    expect(largest(dopplerErrors)).toBeLessThan(6);
  });

  it('has pseudoranges that fit the height of each orbit', () => {
    const observations = all(96).flatMap((epoch) => epoch.observations);
    const offBy = (system: string, middleM: number) =>
      largest(
        observations.filter((each) => each.system === system).map((each) => each.pseudorangeM! - middleM),
      );
    expect(offBy('gps', 23e6)).toBeLessThan(3.1e6);
    expect(offBy('sbas', 37.2e6)).toBeLessThan(0.2e6);
  });

  it('has carrier phases that advance at the range rate', () => {
    const [before, after] = all(96);
    const errors = before.observations.map(
      (each, index) => after.observations[index].carrierPhaseM! - each.carrierPhaseM! - each.rangeRateMps,
    );
    expect(largest(errors)).toBeLessThan(0.3);
  });

  it('has GPS ephemerides of the right week and size', () => {
    for (const orbit of all(95))
      expect(orbit).toMatchObject({ weekModulo1024: 1481 - 1024, consistent: true, health: 0 });
    expect(largest(all(95).map(({ sqrtASqrtM }) => sqrtASqrtM - 5153.7))).toBeLessThan(0.3);
  });

  it('has GPS ephemerides that put each satellite where Bin99 sees it, at the range that Bin96 measures', () => {
    const { timeOfWeekSeconds, observations } = all(96)[0];
    const errors = all(95).map((orbit) => {
      const pseudorangeM = observations.find(({ prn }) => prn === orbit.prn)!.pseudorangeM!;
      const { position, clockS } = gpsSatellite(orbit, timeOfWeekSeconds - pseudorangeM / LIGHT_MPS);
      const { rangeM, elevationDeg, azimuthDeg } = sighting(all(1)[0], position);
      const channel = channelOf(orbit.prn);
      expect(
        largest([channel.elevationDeg! - elevationDeg, (channel.azimuthDeg! - azimuthDeg) / 2]),
      ).toBeLessThan(1.1);
      // Only a satellite above the mask has an SBAS correction, which takes out the atmosphere.
      return channel.correctionM === 0 ? 0 : pseudorangeM + channel.correctionM + clockS * LIGHT_MPS - rangeM;
    });
    expect(largest(errors)).toBeLessThan(1.5);
  });

  it('has SBAS ephemerides that put each satellite where Bin99 sees it', () => {
    for (const { prn, gpsWeek, xM, yM, zM } of all(93)) {
      const { elevationDeg, azimuthDeg } = sighting(all(1)[0], [xM, yM, zM]);
      const channel = channelOf(prn);
      expect(gpsWeek).toBe(1481);
      expect(Math.abs(Math.hypot(xM, yM, zM) - 42_164e3)).toBeLessThan(30e3);
      expect(
        largest([channel.elevationDeg! - elevationDeg, (channel.azimuthDeg! - azimuthDeg) / 2]),
      ).toBeLessThan(1.1);
    }
  });

  it('has SBAS messages with valid preambles and CRCs', () => {
    expect(new Set(all(80).map(({ preamble }) => preamble))).toEqual(new Set([0x53, 0x9a, 0xc6]));
    expect(all(80).filter(({ message }) => crcRemainder(fromHex(message), 250) !== 0)).toEqual([]);
    expect(crcRemainder(fromHex(all(80)[0].message).with(9, 0), 250)).not.toBe(0);
  });

  it('gives no idle share for a processor that does not measure it', () => {
    expect(all(97)[0].idleCpuPercent).toBeNull();
  });
});

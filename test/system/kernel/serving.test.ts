import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { fromHex } from '../../support/bytes.js';
import { canboatMessages, feedCompass } from '../../support/compass.js';
import { realKernel, useKernel } from '../../support/kernel/guest.js';
import { signalK, startSignalK } from '../../support/kernel/signalk.js';
import { describeWith } from '../../support/needs.js';
import { eventually, runArguments, scratchDirectory } from '../../support/program.js';

const near = (value: number, digits = 2) => ({ value: expect.closeTo(value, digits) });

describeWith([...realKernel, signalK], 'signalk-server reads back what vcan0 got', () => {
  const guest = useKernel();

  /** Starts the bridge, and gives what Signal K should show of the bus's values. */
  async function startBridge(...options: string[]) {
    const config = join(scratchDirectory(), 'boat.toml');
    writeFileSync(config, '[antenna]\nforward_m = 20\n');
    const [pty, bus] = [await guest.createPty(), await guest.watchBus()];
    guest.startProgram(runArguments(`${pty.path}@115200`, 'vcan0', '--config', config, ...options));
    feedCompass(pty.write);
    const navigation = await eventually(() => {
      const messages = canboatMessages(bus.frames());
      const [fix, course, heading, turn] = [129029, 129026, 127250, 127251].map(
        (pgn) => messages.findLast((message) => message.pgn === pgn)!.fields as Record<string, number>,
      );
      // Heading south, the reference point lies 20 m north of the antenna.
      expect(fix.latitude).toBeCloseTo(-33.85 + 20 / 110_920, 6);
      return {
        position: {
          value: { latitude: expect.closeTo(fix.latitude, 6), longitude: expect.closeTo(fix.longitude, 6) },
        },
        courseOverGroundTrue: near(course.cog, 3),
        speedOverGround: near(course.sog),
        headingTrue: near(heading.heading, 3),
        magneticVariation: near(heading.variation, 3),
        rateOfTurn: near(turn.rate, 4),
        datetime: { value: expect.stringMatching(/^2026-06-01T12:/) },
        gnss: { satellites: near(fix.numberOfSvs), horizontalDilution: near(fix.hdop) },
      };
    });
    return { navigation, bus };
  }

  it('from the sentences', async () => {
    const server = await startSignalK(guest, {
      type: 'NMEA0183',
      subOptions: { type: 'tcp', host: '127.0.0.1', port: 10110 },
    });
    const { navigation } = await startBridge('--nmea0183', '10110');
    const headingMagnetic = near(((180 - 12) * Math.PI) / 180, 3);
    await server.shows('vessels/self/navigation', (tree) =>
      expect(tree).toMatchObject({ ...navigation, headingMagnetic }),
    );
  });

  it("from the frames, with other devices' too, and what it sends stays off the bus", async () => {
    const server = await startSignalK(guest, {
      type: 'NMEA2000',
      subOptions: { type: 'ydwg02-canboatjs', host: '127.0.0.1', port: 1457 },
    });
    const { navigation, bus } = await startBridge('--ydraw', '1457');
    await server.shows('vessels/self/navigation', (tree) => expect(tree).toMatchObject(navigation));
    // An apparent wind of 5 m/s, which the bridge itself has no use for
    await guest.sendFrames([{ id: 0x09fd0209, data: fromHex('00 F4 01 10 27 FA FF FF') }]);
    await server.shows('vessels/self/environment/wind', (wind) =>
      expect(wind).toMatchObject({ speedApparent: near(5) }),
    );
    expect(new Set(bus.frames().map(({ id }) => id & 0xff))).toEqual(new Set([35, 9]));
  });
});

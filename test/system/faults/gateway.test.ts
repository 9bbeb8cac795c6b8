import { expect, it } from 'vitest';
import { FLOODS } from '../../../bench/soak/floods.js';
import { fromHex } from '../../support/bytes.js';
import { canboatMessages } from '../../support/compass.js';
import { createGateway } from '../../support/gateway.js';
import { expectToOutlive, feedPlaces, watchFromNow } from '../../support/outage.js';
import { eventually, runArguments, startProgram } from '../../support/program.js';
import { repeatWhileTesting } from '../../support/repeat.js';

async function startBridge() {
  const gateway = await createGateway();
  const bridge = { ...startProgram(runArguments('-', gateway.bus)), frames: gateway.frames };
  const moveTo = feedPlaces((text) => bridge.child.stdin.write(text));
  await watchFromNow(bridge).shows(0);
  return { gateway, bridge, moveTo };
}

it('outlives a half-open connection to a gateway that goes on accepting new ones while it hangs', async () => {
  const { gateway, bridge, moveTo } = await startBridge();
  await expectToOutlive(bridge, moveTo, {
    begin: gateway.hang,
    async end() {
      const before = gateway.connections();
      await eventually(() => expect(gateway.connections()).toBeGreaterThan(before));
      gateway.recover();
    },
    logs: { begin: 'has fallen silent', end: 'Connected to' },
  });
  expect(await bridge.stop()).toBe(0);
});

it('keeps its address and sends position through each flood, meters its answers, and then answers in full', async () => {
  const { gateway, bridge, moveTo } = await startBridge();
  const sinceStart = watchFromNow(bridge);
  let place = 0;
  for (const [name, flood] of Object.entries(FLOODS)) {
    const [since, startMs] = [watchFromNow(bridge), performance.now()];
    let step = 0;
    const stopFlood = repeatWhileTesting(() => gateway.send(...flood(step++, 35)), 10);
    while (step < 200) {
      moveTo(++place);
      await since.shows(place);
    }
    stopFlood();
    const seconds = (performance.now() - startMs) / 1000;
    const count = (isCounted: (id: number) => boolean) =>
      since.frames().filter(({ id }) => isCounted(id)).length;
    // The documented limits: a claim in 50 ms, and 180 frames of answers a second after a burst of 300.
    expect(
      count((id) => id === 0x18eeff23),
      name,
    ).toBeLessThan(2 + 20 * seconds);
    expect(
      count((id) => id >> 26 >= 6),
      name,
    ).toBeLessThan(300 + 40 + 180 * seconds);

    // A group function in two frames that asks for 126998
    const afterwards = watchFromNow(bridge);
    await eventually(() => {
      gateway.send(
        { id: 0x0ded2307, data: fromHex('000B 00 16F001 FFFF') },
        { id: 0x0ded2307, data: fromHex('01 FFFF FFFF 00 FFFF') },
      );
      expect(canboatMessages(afterwards.frames()), name).toContainEqual(
        expect.objectContaining({ pgn: 126998 }),
      );
    });
  }
  expect(new Set(sinceStart.frames().map(({ id }) => id & 0xff))).toEqual(new Set([35]));
  sinceStart.expectNoRepeats();
  expect(await bridge.stop()).toBe(0);
});

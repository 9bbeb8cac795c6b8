import { expect, it } from 'vitest';
import { expectFullNode, feedCompass } from '../../support/compass.js';
import { createGateway } from '../../support/gateway.js';
import { runArguments, startProgram } from '../../support/program.js';

it('the bridge, fed on standard input, is a full node through a RAW gateway that echoes its frames', async () => {
  const gateway = await createGateway();
  const bridge = startProgram(runArguments('-', gateway.bus));
  const stopFeeding = feedCompass((text) => bridge.child.stdin.write(text));
  await expectFullNode(gateway.frames, gateway.send);
  stopFeeding();
  expect(await bridge.stop()).toBe(0);
});

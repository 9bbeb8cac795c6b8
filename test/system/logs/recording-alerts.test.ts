import { expect, it } from 'vitest';
import type { N2kMessage } from '../../../src/n2k/frame.js';
import { framingOf } from '../../../src/n2k/framing.js';
import { Reassembler } from '../../../src/n2k/reassembler.js';
import { MessageSplitter } from '../../../src/n2k/splitter.js';
import { fromHex, toHex } from '../../support/bytes.js';
import { canboatFields } from '../../support/canboat.js';
import { createGateway } from '../../support/gateway.js';
import { feedPlaces } from '../../support/outage.js';
import {
  eventually,
  runArguments,
  runProgram,
  scratchDirectory,
  startProgram,
} from '../../support/program.js';

it('--alerts raises an alarm that a display acknowledges, and the recording reruns exactly', async () => {
  const [gateway, directory] = [await createGateway(), scratchDirectory()];
  const run = startProgram(runArguments('-', gateway.bus, '--alerts', '--record', directory));
  const moveTo = feedPlaces((text) => run.child.stdin.write(text));
  function sent(pgn: number) {
    const messages: N2kMessage[] = [];
    const reassembler = new Reassembler({ framingOf, onMessage: (message) => messages.push(message) });
    for (const frame of gateway.frames()) reassembler.receive(frame, 0);
    return messages.filter((message) => message.pgn === pgn);
  }
  const shows = (state: string) =>
    eventually(() => expect(canboatFields(sent(126983).at(-1)!).alertState).toBe(state));
  // Five seconds of position end the start.
  await eventually(() => expect(sent(129025).length).toBeGreaterThan(25));
  moveTo(null);
  await shows('Active');
  const data = fromHex(`${toHex(sent(126983)[0]!.data.subarray(0, 16))} 0900C0FF0082F0C0 FC`);
  gateway.send(...new MessageSplitter(framingOf).split({ pgn: 126984, priority: 2, src: 9, dst: 255, data }));
  await shows('Acknowledged');
  await run.stop();

  const again = runProgram(['convert', directory, '--rerun', '--strict']);
  expect(again).toMatchObject({ status: 0, stderr: expect.stringContaining('match the recording') });
  expect(again.stdout).toContain('09F00723#');
}, 90_000);

import { acknowledges, pgnHex } from '../../support/bus-tool.js';
import { canboatFields } from '../../support/canboat.js';
import { isChange } from '../../support/receiver-commands.js';
import { rig, type RigOptions } from '../../support/rig.js';

/** A bridge that has set up a factory-fresh receiver, and a tool to control it with. */
export function installation(options: RigOptions = {}) {
  const parts = rig({ ...options, receiver: { outputs: {}, ...options.receiver } });
  const { clock, tool, commands } = parts;
  clock.runFor(6000);

  /** Sends a group function, and gives all but the questions that were written to the receiver, then the acknowledges. */
  function call(data: string | Uint8Array, waitMs = 3000) {
    const start = commands.length;
    tool.send(126208, 35, data);
    const acknowledged = acknowledges(tool.listen(waitMs));
    return [...commands.slice(start).filter(isChange), ...acknowledged];
  }

  /** The answer to an ISO request, as canboatjs reads it. */
  function fetch(pgn: number) {
    tool.send(59904, 35, pgnHex(pgn));
    return canboatFields(tool.listen(3000).find((message) => message.pgn === pgn || message.pgn === 59392));
  }

  const rateHz = (pgn: number) => tool.listen(10_000).filter((message) => message.pgn === pgn).length / 10;
  return { ...parts, call, fetch, rateHz };
}

import { kind, type Subject } from '../condition.js';
import type { HealthFacts } from '../facts.js';

const SOURCE = {
  besideLive: kind(
    {
      code: 'false-positions',
      severity: 'fault',
      stage: 'fix',
      log: {
        topic: 'false positions',
        ended: 'No other source of position is heard any more. Those of this bridge are still false.',
      },
    },
    (address: number) => ({
      summary: 'THE POSITIONS OF THIS BRIDGE ARE FALSE',
      cause: `THE POSITIONS OF THIS BRIDGE ARE FALSE. They come from the simulator or a log, while the device at address ${address} also sends positions. Displays may follow either.`,
      cure: 'Stop this bridge before anyone navigates.',
    }),
    9,
  ),
  notLive: kind({ code: 'not-live', severity: 'warning', stage: 'fix', log: { topic: 'source' } }, () => ({
    summary: 'The position is simulated or played back',
    cause: 'The data comes from the simulator or a log, not from a receiver.',
    cure: 'That suits a test, but do not navigate by it. On a boat, give --receiver the port of the receiver.',
  })),
};

export const sourceSubject: Subject<HealthFacts> = {
  title: 'The simulator and logs',
  kinds: SOURCE,
  judge: ({ hasFalsePositions, falseBesideAddress }) => [
    falseBesideAddress !== null && SOURCE.besideLive(falseBesideAddress),
    hasFalsePositions && SOURCE.notLive(),
  ],
};

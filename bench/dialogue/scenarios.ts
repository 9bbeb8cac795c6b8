import { attitudePgn, gnssControlPgn } from '../../pgn/index.js';
import { encodeCommand, encodeRequest } from '../../src/n2k/group-function.js';
import type { SimulationOptions } from '../../src/sim/receiver/options.js';
import { RAD_PER_DEG } from '../../src/support/units.js';

/** What a user asks for: a typed command, or a group function on the bus. */
export interface Wish {
  readonly request: string | Uint8Array;
  /** The receiver's setting that it changes, and to what. */
  readonly setting?: readonly [name: string, value: number];
  readonly isRefused?: boolean;
}

export interface Scenario {
  readonly receiver: Partial<SimulationOptions>;
  /** Was set through the bridge on an earlier trip, and not saved. */
  readonly rememberedBiasDeg?: number;
  /** What begins the dialogue. All but `start` come once the bridge has settled; `routine` is its own asking. */
  readonly trigger: 'start' | 'reboot' | 'routine' | Wish;
}

/** Other equipment listens to these. Heading so flows after a reboot, before any setting can be put back. */
export const OUTPUTS_OF_OTHERS = { GPHDT: 10, GPGLL: 2 };
const INSTALLED = { outputs: { ...OUTPUTS_OF_OTHERS, GPGGA: 1 } };
const ATHWARTSHIPS = { ...INSTALLED, mountingErrorDeg: 90 };
const BIASED = { receiver: ATHWARTSHIPS, rememberedBiasDeg: -90 };

export const biasWish = (biasDeg: number): Wish => ({
  request: `$JATT,HBIAS,${biasDeg}`,
  setting: ['JATT,HBIAS', biasDeg],
});
const MASK: Wish = {
  request: encodeCommand(gnssControlPgn, { elevationMaskRad: 12 * RAD_PER_DEG }),
  setting: ['JMASK', 12],
};

export const SCENARIOS = {
  start: { ...BIASED, trigger: 'start' },
  fresh: { receiver: { outputs: {} }, trigger: 'start' },
  reboot: { ...BIASED, trigger: 'reboot' },
  routine: { ...BIASED, trigger: 'routine' },
  bias: { receiver: ATHWARTSHIPS, trigger: biasWish(-90) },
  // A second bias, and one so small that the pitch bias would take it too.
  trim: { receiver: { ...INSTALLED, mountingErrorDeg: -3.5 }, rememberedBiasDeg: 2, trigger: biasWish(3.5) },
  'bias-refused': {
    receiver: { ...INSTALLED, refusedCommands: ['JATT,HBIAS'] },
    trigger: { ...biasWish(-90), isRefused: true },
  },
  mask: { ...BIASED, trigger: MASK },
  'mask-refused': {
    ...BIASED,
    receiver: { ...ATHWARTSHIPS, refusedCommands: ['JMASK'] },
    trigger: { ...MASK, isRefused: true },
  },
  rate: {
    receiver: { outputs: {} },
    trigger: { request: encodeRequest(attitudePgn.pgn, { intervalMs: 500 }) },
  },
  save: { ...BIASED, trigger: { request: '$JSAVE' } },
} as const satisfies Record<string, Scenario>;

export type ScenarioName = keyof typeof SCENARIOS;

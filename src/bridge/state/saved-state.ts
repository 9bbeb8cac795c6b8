import type { Config, DeviceSettings } from '../config/config.js';
import type { NodeIdentity } from '../../n2k/identity.js';
import type { ReceiverSettings } from '../../receiver/session/settings-list.js';
import { NO_OVERRIDES, type OutputOverrides } from '../../translate/output/settings.js';

const MARINE_INDUSTRY = 4;

/** The format that the bridge writes. */
export const STATE_VERSION = 3;

export interface SavedDevice {
  /** The address and NAME that were last held. */
  readonly held: DeviceSettings & { readonly uniqueNumber: number };
  /** The configuration at that time, which shows whether it has been edited since. */
  readonly configured: DeviceSettings;
}

/** What the bridge keeps across a restart. */
export interface SavedState {
  /** Format 1 has no `receivers`, and those of format 2 have no `earlier` or `unconfirmed`. The bridge saves format 3. */
  readonly version: 1 | 2 | 3;
  readonly device: SavedDevice | null;
  readonly installation1: string;
  readonly installation2: string;
  /** Absent until the bus has set it. */
  readonly heartbeatIntervalMs?: number;
  readonly outputs: OutputOverrides;
  /** The rate to raise the receiver's port to, as chosen on the page, and as configured at that time. */
  readonly receiverBaud?: { readonly chosen: number | null; readonly configured: number | null };
  /** The settings made through the bridge for the real receiver that was connected last, oldest first. */
  readonly receiverCommands: readonly string[];
  /** The same for every receiver. Where this is present, the bridge goes by it alone. */
  readonly receivers?: readonly ReceiverSettings[];
}

export const FRESH_STATE: SavedState = {
  version: STATE_VERSION,
  device: null,
  installation1: '',
  installation2: '',
  outputs: NO_OVERRIDES,
  receiverCommands: [],
};

/**
 * Format 1 does not say whose settings it holds, so they wait for the first real receiver.
 * Format 2 needs no change: a setting without an `earlier` value is one whose earlier value is not known.
 */
export function migrated(state: SavedState): SavedState & Required<Pick<SavedState, 'receivers'>> {
  const { receiverCommands: commands } = state;
  const unclaimed = commands.length === 0 ? [] : [{ serialNumber: null, commands, saved: [] }];
  return { ...state, version: STATE_VERSION, receivers: state.receivers ?? unclaimed };
}

/** What was chosen on the page goes on, unless the configuration has been changed since. */
export function chosenBaud(
  { receiverBaud: configured = null }: Config,
  { receiverBaud: saved }: SavedState,
): number | null {
  return saved?.configured === configured ? saved.chosen : configured;
}

/** What was last held goes on, except where the configuration has been changed since. */
export function startingIdentity(
  configured: DeviceSettings,
  saved: SavedDevice | null,
  hostNumber: number,
): NodeIdentity {
  const field = <Key extends keyof DeviceSettings>(key: Key): DeviceSettings[Key] =>
    saved !== null && saved.configured[key] === configured[key] ? saved.held[key] : configured[key];
  return {
    address: field('address'),
    name: {
      uniqueNumber: field('uniqueNumber') ?? hostNumber,
      manufacturerCode: field('manufacturerCode'),
      deviceInstance: field('deviceInstance'),
      deviceFunction: field('deviceFunction'),
      deviceClass: field('deviceClass'),
      systemInstance: field('systemInstance'),
      industryGroup: MARINE_INDUSTRY,
    },
  };
}

export function savedDevice({ address, name }: NodeIdentity, configured: DeviceSettings): SavedDevice {
  const { uniqueNumber, manufacturerCode, deviceInstance, deviceFunction, deviceClass, systemInstance } =
    name;
  return {
    held: {
      address,
      uniqueNumber,
      manufacturerCode,
      deviceInstance,
      deviceFunction,
      deviceClass,
      systemInstance,
    },
    configured,
  };
}

import type { DeviceSettings } from '../config/config.js';
import type { NodeIdentity } from '../n2k/identity.js';
import { NO_OVERRIDES, type OutputOverrides } from '../translate/output/settings.js';

const MARINE_INDUSTRY = 4;

export interface SavedDevice {
  /** The address and NAME that were last held. */
  readonly held: DeviceSettings & { readonly uniqueNumber: number };
  /** The configuration at that time, which shows whether it has been edited since. */
  readonly configured: DeviceSettings;
}

/** What the bridge keeps across a restart. */
export interface SavedState {
  readonly version: 1;
  readonly device: SavedDevice | null;
  readonly installation1: string;
  readonly installation2: string;
  /** Absent until the bus has set it. */
  readonly heartbeatIntervalMs?: number;
  readonly outputs: OutputOverrides;
  /** Receiver settings that were made through the bridge, oldest first. */
  readonly receiverCommands: readonly string[];
}

export const FRESH_STATE: SavedState = {
  version: 1,
  device: null,
  installation1: '',
  installation2: '',
  outputs: NO_OVERRIDES,
  receiverCommands: [],
};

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

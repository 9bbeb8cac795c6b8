import type { CommandEntry, UngroupedEntry } from './entry.js';
import { BASE_STATION_COMMANDS } from './tables/base-station.js';
import { BEACON_COMMANDS } from './tables/beacon.js';
import { CORRECTION_COMMANDS } from './tables/corrections.js';
import { HEADING_COMMANDS } from './tables/heading.js';
import { NAVIGATION_COMMANDS } from './tables/navigation.js';
import { NETWORK_COMMANDS } from './tables/network.js';
import { OUTPUT_COMMANDS } from './tables/output.js';
import { STORAGE_COMMANDS } from './tables/storage.js';
import { SYSTEM_COMMANDS } from './tables/system.js';

const GROUPS: Record<string, readonly UngroupedEntry[]> = {
  Heading: HEADING_COMMANDS,
  Navigation: NAVIGATION_COMMANDS,
  Corrections: CORRECTION_COMMANDS,
  Beacon: BEACON_COMMANDS,
  Output: OUTPUT_COMMANDS,
  System: SYSTEM_COMMANDS,
  'Base station and RTK': BASE_STATION_COMMANDS,
  Network: NETWORK_COMMANDS,
  'USB storage': STORAGE_COMMANDS,
};

/** Every command of the Hemisphere GNSS Technical Reference Manual v4.1. */
export const COMMANDS: readonly CommandEntry[] = Object.entries(GROUPS).flatMap(([group, entries]) =>
  entries.map((entry) => ({ ...entry, group })),
);

/** The commands in whose name, group, description or values every one of the words occurs. */
export function searchCommands(words: string): CommandEntry[] {
  const wanted = words.toLowerCase().split(/\s+/);
  return COMMANDS.filter(({ name, group, description, forms }) => {
    const values = forms.flatMap((form) => form.args.map((argument) => argument.allowed));
    const haystack = [`$${name}`, group, description, ...values].join(' ').toLowerCase();
    return wanted.every((word) => haystack.includes(word));
  });
}

import { addressClaimPgn, findPgn, productInformationPgn } from '../../../pgn/index.js';
import { formatTable, printable } from '../../support/text.js';
import type { DeviceSnapshot, PgnSnapshot } from './snapshot.js';
import { valuesText } from './values-text.js';

/** What these say stands in a device's heading. */
const IDENTITY_PGNS: readonly number[] = [addressClaimPgn.pgn, productInformationPgn.pgn];
const NAME_COLUMNS = 22;
/** An older value says how old it is. */
const FRESH_SECONDS = 3;
const MESSAGES_FOR_A_RATE = 3;

export interface Line {
  readonly text: string;
  readonly style: 'heading' | 'plain' | 'stale';
}

function headingText({
  address,
  maker,
  model,
  softwareVersion,
  serialCode,
  instance,
}: DeviceSnapshot): string {
  const title = [maker, model].filter((part) => part !== null).join('  ') || 'unidentified';
  const details = [
    instance !== null && `instance ${instance}`,
    softwareVersion && `software ${softwareVersion}`,
    serialCode && `serial ${serialCode}`,
  ].filter(Boolean);
  return printable(
    `${String(address).padStart(3)}  ${title}${details.length > 0 ? `  (${details.join(', ')})` : ''}`,
  );
}

function cellsOf(snapshot: PgnSnapshot): string[] {
  const { pgn, description, count, rateHz, ageSeconds } = snapshot;
  const name = findPgn(pgn)?.name ?? description ?? 'Unknown';
  const rate =
    rateHz === 0
      ? 'stopped'
      : rateHz === null || count < MESSAGES_FOR_A_RATE
        ? `${count} seen`
        : `${rateHz.toFixed(rateHz < 0.1 ? 2 : 1)} Hz`;
  const age = ageSeconds > FRESH_SECONDS ? `(${ageSeconds.toFixed(0)} s ago) ` : '';
  return [
    String(pgn).padStart(8),
    name.length > NAME_COLUMNS ? `${name.slice(0, NAME_COLUMNS - 1)}…` : name.padEnd(NAME_COLUMNS),
    rate.padStart(8),
    age + valuesText(snapshot),
  ];
}

/** A heading for each device, and under it a row for each of its PGNs. */
export function deviceLines(devices: readonly DeviceSnapshot[]): Line[] {
  if (devices.length === 0) return [{ text: 'No device heard yet.', style: 'plain' }];
  return devices.flatMap((device): Line[] => {
    const pgns = device.pgns.filter(({ pgn }) => !IDENTITY_PGNS.includes(pgn));
    const rows = formatTable(pgns.map(cellsOf)).map((text, index): Line => ({
      text,
      style: pgns[index]!.rateHz === 0 ? 'stale' : 'plain',
    }));
    return [{ text: headingText(device), style: 'heading' }, ...rows];
  });
}

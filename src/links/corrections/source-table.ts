import { setImmediate as nextTurn } from 'node:timers/promises';
import { distance } from 'fastest-levenshtein';
import { distanceM } from '../../health/sources/geometry.js';
import type { Position } from '../../nav/state.js';
import type { NearMountpoint } from '../../receiver/corrections/link-state.js';
import { MOUNTPOINT } from './spec.js';

export interface Mountpoint {
  readonly name: string;
  readonly place: Position | null;
  readonly wantsPosition: boolean;
}

const LARGEST_TABLE_BYTES = 4_000_000;
const MOST_MOUNTPOINTS = 20_000;
const LONGEST_LINE = 1000;
/** So much work is done at a time, so that the bus never waits for a large table. */
const SLICE_BYTES = 4096;
const SLICE_MOUNTPOINTS = 100;
const LISTED = 3;
const MOST_SLIPS = 2;

function parseLine(line: string): Mountpoint | null {
  if (!line.startsWith('STR;')) return null;
  // A semicolon between quotes separates nothing.
  const fields = line
    .trimEnd()
    .replace(/"[^"]*"/g, '')
    .split(';');
  const [name = '', latitudeDeg, longitudeDeg] = [fields[1], Number(fields[9]), Number(fields[10])];
  if (!MOUNTPOINT.test(name)) return null;
  // Tables say 0, 0 for "unknown", and some count longitude to 360.
  const isPlaced =
    Math.abs(latitudeDeg) <= 90 && Math.abs(longitudeDeg) <= 360 && (latitudeDeg !== 0 || longitudeDeg !== 0);
  return {
    name,
    place: isPlaced ? { latitudeDeg, longitudeDeg } : null,
    wantsPosition: fields[11] === '1',
  };
}

/** A table that is too large or breaks off gives what came before. */
export async function readSourceTable(body: AsyncIterable<Buffer>): Promise<Mountpoint[]> {
  const table: Mountpoint[] = [];
  let rest = '';
  let totalBytes = 0;
  try {
    for await (const chunk of body) {
      for (let at = 0; at < chunk.length; at += SLICE_BYTES) {
        const lines = (rest + chunk.toString('latin1', at, at + SLICE_BYTES)).split('\n');
        rest = (lines.pop() ?? '').slice(0, LONGEST_LINE);
        table.push(...lines.flatMap((line) => parseLine(line) ?? []));
        if ([...lines, rest].some((line) => line.startsWith('ENDSOURCETABLE'))) return table;
        if (table.length >= MOST_MOUNTPOINTS) return table;
        await nextTurn();
      }
      if ((totalBytes += chunk.length) > LARGEST_TABLE_BYTES) break;
    }
  } catch {
    // The connection has failed, which the request for the stream will tell.
  }
  return table;
}

/** Those with the lowest finite score, the lowest first. */
async function best(
  table: readonly Mountpoint[],
  scoreOf: (mountpoint: Mountpoint) => number,
): Promise<[string, number][]> {
  let leaders: [name: string, score: number][] = [];
  for (let at = 0; at < table.length; at += SLICE_MOUNTPOINTS) {
    const scored = table
      .slice(at, at + SLICE_MOUNTPOINTS)
      .map((each): [string, number] => [each.name, scoreOf(each)]);
    leaders = [...leaders, ...scored.filter(([, score]) => score < Infinity)]
      .sort((a, b) => a[1] - b[1])
      .slice(0, LISTED);
    await nextTurn();
  }
  return leaders;
}

export async function similarNames(table: readonly Mountpoint[], wanted: string): Promise<string[]> {
  const leaders = await best(table, ({ name }) => {
    const slips = distance(name.toUpperCase(), wanted.toUpperCase());
    // A short table is worth listing whatever its names.
    return name !== wanted && (slips <= MOST_SLIPS || table.length <= LISTED) ? slips : Infinity;
  });
  return leaders.map(([name]) => name);
}

export async function nearestTo(table: readonly Mountpoint[], boat: Position): Promise<NearMountpoint[]> {
  const leaders = await best(table, ({ place }) =>
    place === null ? Infinity : distanceM(boat, place) / 1000,
  );
  return leaders.map(([name, distanceKm]) => ({ name, distanceKm: Math.round(distanceKm) }));
}

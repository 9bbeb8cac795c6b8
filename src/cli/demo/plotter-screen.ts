import {
  attitudePgn,
  cogSogPgn,
  findPgn,
  FixMethod,
  gnssPositionPgn,
  headingPgn,
  isValue,
  positionRapidPgn,
  rateOfTurnPgn,
  satellitesInViewPgn,
} from '../../../pgn/index.js';
import type { Device } from '../../n2k/device-table.js';
import type { SimulatedPlotter } from '../../sim/plotter.js';
import { formatTable } from '../../text.js';
import { MPS_PER_KNOT, MS_PER_DAY, RAD_PER_DEG } from '../../units.js';

type Reading = number | null | undefined;

const NO_VALUE = '---';

function shown(value: Reading, unit: number, decimals: number, suffix: string = ''): string {
  return isValue(value) ? `${(value / unit).toFixed(decimals)}${suffix}` : NO_VALUE;
}

function angle(valueRad: Reading): string {
  return shown(valueRad, RAD_PER_DEG, 1, '°');
}

function coordinate(degrees: Reading, hemispheres: string): string {
  return isValue(degrees) ? `${Math.abs(degrees).toFixed(6)}° ${hemispheres[degrees < 0 ? 1 : 0]}` : NO_VALUE;
}

function utc(dateDays: Reading, seconds: Reading): string {
  if (!isValue(dateDays) || !isValue(seconds)) return NO_VALUE;
  return `${new Date(dateDays * MS_PER_DAY + seconds * 1000).toISOString().slice(0, 19).replace('T', ' ')} UTC`;
}

function readings(plotter: SimulatedPlotter, source: Device, nowMs: number): string[][] {
  const position = plotter.read(positionRapidPgn, nowMs);
  const fix = plotter.read(gnssPositionPgn, nowMs);
  const motion = plotter.read(cogSogPgn, nowMs);
  const attitude = plotter.read(attitudePgn, nowMs);
  const turn = plotter.read(rateOfTurnPgn, nowMs)?.rateRadPerSecond;
  const method = Object.entries(FixMethod).find(([, code]) => code === fix?.method)?.[0] ?? NO_VALUE;
  const inView = plotter.read(satellitesInViewPgn, nowMs)?.satellites.length;
  return [
    [
      'Source',
      `${source.product?.modelId ?? NO_VALUE}, serial ${source.product?.serialCode ?? NO_VALUE}, address ${source.address}`,
    ],
    ['Time', utc(fix?.dateDays, fix?.timeSeconds)],
    ['Position', `${coordinate(position?.latitudeDeg, 'NS')}  ${coordinate(position?.longitudeDeg, 'EW')}`],
    [
      'Fix',
      `${method}, HDOP ${shown(fix?.hdop, 1, 1)}, ${shown(fix?.satellitesUsed, 1, 0)} satellites used, ${shown(inView, 1, 0)} shown`,
    ],
    ['Course', `${angle(motion?.cogRad)} at ${shown(motion?.sogMps, MPS_PER_KNOT, 1, ' kn')}`],
    [
      'Heading',
      `${angle(plotter.read(headingPgn, nowMs)?.headingRad)}, turning ${shown(turn, RAD_PER_DEG / 60, 0, '°/min')}`,
    ],
    ['Attitude', `pitch ${angle(attitude?.pitchRad)}, roll ${angle(attitude?.rollRad)}`],
  ];
}

/** Two PGNs to a line, so that the screen fits a small terminal. */
function rates(source: Device): string[][] {
  const cells = source.pgns.flatMap(({ pgn, rateHz }) => {
    const definition = findPgn(pgn);
    return rateHz && definition?.intervalMs
      ? [[String(pgn), definition.name, `${rateHz.toFixed(1)} Hz`]]
      : [];
  });
  const half = Math.ceil(cells.length / 2);
  return cells.slice(0, half).map((left, index) => [...left, ...(cells[half + index] ?? [])]);
}

/** What the simulated plotter has decoded from the frames on the bus. */
export function plotterScreen(plotter: SimulatedPlotter, nowMs: number): string[] {
  const source = plotter.source(nowMs);
  if (source === null) return ['Waiting for the bridge to set up the factory-fresh receiver...'];
  return [...formatTable(readings(plotter, source, nowMs)), '', ...formatTable(rates(source))];
}

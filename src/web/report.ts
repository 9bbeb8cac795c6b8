import { adviceOf } from '../health/condition.js';
import { formatTable } from '../support/text.js';
import { describeSign, SIGNS } from '../translate/output/settings.js';
import type { Commissioning, Status } from './api.js';

type Cell = string | number | null;

/** Seven decimals of a degree are a centimetre. */
function cellText(cell: Cell): string {
  return String(typeof cell === 'number' ? Number(cell.toFixed(7)) : (cell ?? '-'));
}

function section(title: string, rows: readonly (readonly Cell[])[]): string[] {
  return ['', title, ...formatTable(rows.map((row) => ['', ...row.map(cellText)]))];
}

/** A plain-text record of an installation, to leave with the boat. */
export function commissioningReport(status: Status, settings: Commissioning): string {
  const { receiver, navigation, straightRun } = status;
  const outputs = Object.entries(receiver.outputsHz).map(([name, hz]) => `${name} ${hz}`);
  return [
    `gnss2n2k ${status.version} commissioning report, ${navigation.utc ?? 'undated: the receiver gives no time'}`,
    ...section(
      'Checks',
      status.chain.map(({ name, state, summary }) => [name, state, summary]),
    ),
    ...section(
      'Conditions',
      status.conditions.map((condition) => [condition.severity, condition.code, adviceOf(condition)]),
    ),
    ...section('Installation', [
      ['Receiver', receiver.model],
      ['Serial number', receiver.serialNumber],
      ['Firmware', receiver.firmware],
      ['Baud rate', receiver.baud],
      ['Outputs (Hz)', outputs.join(', ')],
      ['Corrections', status.corrections?.source ?? null],
      ['Bus address', status.address],
      ['Device instance', status.settings.instance],
      ['Signs', SIGNS.map((sign) => describeSign(sign, status.settings[sign])).join(', ')],
      ['Control level', status.control],
    ]),
    ...section('Receiver settings', [
      ['Heading bias (deg)', settings.headingBiasDeg],
      [`Bias of ${settings.tiltAxis ?? 'tilt'} (deg)`, settings.tiltBiasDeg],
      ['Antenna separation, set (m)', settings.separationM],
      ['Antenna separation, measured (m)', settings.measuredSeparationM],
      ['Smoothing of heading (s)', settings.smoothingSeconds.heading],
      ['Smoothing of rate of turn (s)', settings.smoothingSeconds.rateOfTurn],
      ['Smoothing of course (s)', settings.smoothingSeconds.course],
      ['Smoothing of speed (s)', settings.smoothingSeconds.speed],
      [
        'Course less heading on a straight run (deg)',
        straightRun.usable ? straightRun.offsetDeg.toFixed(1) : null,
      ],
      ...(settings.problem === null ? [] : [['Not read', settings.problem]]),
    ]),
    ...section('Readings', Object.entries(navigation) as [string, Cell][]),
    ...section(
      'PGNs',
      status.pgns.map(({ pgn, name, intervalMs, measuredHz }) => [
        pgn,
        name,
        intervalMs === 0 ? 'off' : `${measuredHz} Hz`,
      ]),
    ),
    ...section(
      'Other devices',
      status.devices.map(({ address, model, rival }) => [address, model, rival ? 'RIVAL SOURCE' : '']),
    ),
    ...section(
      'Latest commands',
      status.commands.map(({ sender, description, status: outcome }) => [sender, description, outcome]),
    ),
    '',
  ].join('\n');
}

import type { PgnStatus, Status } from '../api.js';
import { askFirst, change, mirror, onChoice } from './controls.js';
import { byId, html, row } from './dom.js';

const RATES_HZ = [0.1, 0.2, 0.5, 1, 2, 4, 5, 10, 20];
/** What a boat is steered by. */
const VITAL: Partial<Record<number, string>> = { 127250: 'heading', 129025: 'position', 129029: 'position' };

interface Row {
  readonly state: HTMLElement;
  readonly rate: HTMLSelectElement;
  readonly toggle: HTMLInputElement;
  intervalMs: number;
}

/** Rows are kept, since a switch that is replaced under a finger loses the touch. */
const rows = new Map<number, Row>();

const rateHzOf = (intervalMs: number): number => Number((1000 / intervalMs).toPrecision(3));
const wantedText = (intervalMs: number): string => (intervalMs === 0 ? 'off' : `${rateHzOf(intervalMs)} Hz`);
const rateOption = (rateHz: number): HTMLOptionElement => html('option', { value: rateHz }, `${rateHz} Hz`);

function addRow({ pgn, name }: PgnStatus): Row {
  const toggle = html('input', { type: 'checkbox', role: 'switch', 'aria-label': `Send ${pgn}` });
  const rate = html('select', { 'aria-label': `Rate of ${pgn}` }, ...RATES_HZ.map(rateOption));
  const added = { state: html('span', {}), rate, toggle, intervalMs: 0 };
  onChoice(toggle, 'pgn-result', async () => {
    const on = toggle.checked;
    if (!on && VITAL[pgn] !== undefined)
      askFirst(
        `Without PGN ${pgn}, displays, radios and an autopilot may lose their ${VITAL[pgn]}. Turn it off?`,
      );
    await change('pgn', { pgn, on }, `${pgn} is not turned ${on ? 'on' : 'off'}`);
    return `${name} is now ${on ? 'on' : 'off'}.`;
  });
  onChoice(rate, 'pgn-result', async () => {
    const [old, rateHz] = [wantedText(added.intervalMs), Number(rate.value)];
    if (rateHz < 1 && VITAL[pgn] !== undefined)
      askFirst(
        `At ${rateHz} Hz, displays and an autopilot may take their ${VITAL[pgn]} for lost. Change it from ${old}?`,
      );
    await change('pgn', { pgn, on: true, rateHz }, `${pgn} is not set to ${rateHz} Hz`);
    return `${name} changed from ${old} to ${rateHz} Hz.`;
  });
  const label = html('span', {}, name, html('small', {}, `${pgn}: `, added.state));
  byId('pgns').append(row('', label, rate, toggle));
  rows.set(pgn, added);
  return added;
}

function stateText({ intervalMs, state, measuredHz }: PgnStatus, isOnBus: boolean): string {
  if (intervalMs === 0) return 'off';
  if (!isOnBus) return 'not sent';
  return state === 'live' ? `${measuredHz.toFixed(1)} Hz` : state === 'lost' ? 'lost' : 'no data';
}

export function showPgns({ pgns, address }: Status): void {
  for (const status of pgns) {
    const shown = rows.get(status.pgn) ?? addRow(status);
    const { intervalMs } = status;
    const wanted = intervalMs === 0 ? '' : String(rateHzOf(intervalMs));
    // The configuration or the bus may have chosen a rate that the list lacks.
    if (wanted !== '' && ![...shown.rate.options].some(({ value }) => value === wanted))
      shown.rate.append(rateOption(Number(wanted)));
    shown.state.textContent = stateText(status, address !== null);
    // Setting a list's value while it is open would undo the installer's choice.
    if (intervalMs !== shown.intervalMs || document.activeElement !== shown.rate) mirror(shown.rate, wanted);
    mirror(shown.toggle, intervalMs > 0);
    shown.intervalMs = intervalMs;
  }
}

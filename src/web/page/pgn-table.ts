import { errorText } from '../../support/errors.js';
import type { ChangeResult, PgnStatus, Status } from '../api.js';
import { byId, html, show } from './dom.js';
import { post } from './requests.js';

/** Rows are kept, since a switch that is replaced under a finger loses the touch. */
const rows = new Map<number, { readonly rate: HTMLElement; readonly toggle: HTMLInputElement }>();

async function switchPgn(pgn: number, toggle: HTMLInputElement): Promise<void> {
  toggle.disabled = true;
  const problem = await post<ChangeResult>('pgn', { pgn, on: toggle.checked }).then(
    ({ status, lines }) => (status === 'accepted' ? '' : `${pgn} ${status}: ${lines.join(' ')}`),
    errorText,
  );
  show('pgn-problem', problem);
  toggle.disabled = false;
}

function addRow({ pgn, name }: PgnStatus): void {
  const toggle = html('input', { type: 'checkbox', role: 'switch', 'aria-label': `Send ${pgn}` });
  toggle.addEventListener('change', () => void switchPgn(pgn, toggle));
  const rate = html('td', {});
  byId('pgns').append(
    html('tr', {}, html('td', {}, String(pgn)), html('td', {}, name), rate, html('td', {}, toggle)),
  );
  rows.set(pgn, { rate, toggle });
}

function rateText({ intervalMs, state, measuredHz }: PgnStatus, isOnBus: boolean): string {
  if (intervalMs === 0) return 'off';
  if (!isOnBus) return 'not sent';
  return state === 'live' ? `${measuredHz.toFixed(1)} Hz` : state === 'lost' ? 'lost' : 'no data';
}

export function showPgns({ pgns, address }: Status): void {
  for (const status of pgns) {
    if (!rows.has(status.pgn)) addRow(status);
    const { rate, toggle } = rows.get(status.pgn)!;
    rate.textContent = rateText(status, address !== null);
    if (!toggle.disabled) toggle.checked = status.intervalMs > 0;
  }
}

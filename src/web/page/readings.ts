import { adviceOf } from '../../health/condition.js';
import { plural } from '../../support/figures.js';
import type { NavigationStatus, Stage, Status } from '../api.js';
import { bearing, byId, figure, html, NO_VALUE, show } from './dom.js';

const FIX_NAMES: Record<string, string> = {
  autonomous: 'GNSS',
  differential: 'Differential',
  precise: 'Precise',
  rtkFixed: 'RTK fixed',
  rtkFloat: 'RTK float',
  deadReckoning: 'Dead reckoning',
  manual: 'Manual',
  simulated: 'Simulated',
};

export function showVerdict(state: Stage['state'], headline: string, advice: string): void {
  byId('verdict').className = `card ${state}`;
  show('headline', headline);
  show('advice', advice);
}

function showHeadline({ state, conditions }: Status): void {
  const warnings = conditions.filter(({ severity }) => severity === 'warning').length;
  if (state === 'fault') showVerdict(state, `Not working: ${conditions[0]?.stage}`, '');
  else if (state === 'warning') showVerdict(state, `Working, with ${plural(warnings, 'warning')}`, '');
  else showVerdict(state, 'Working', 'The bus has a live position.');
}

function showConditions({ conditions }: Status): void {
  show(
    'conditions',
    ...conditions.map((condition) =>
      html(
        'li',
        { class: condition.severity, 'data-code': condition.code },
        html('b', {}, condition.summary),
        html('span', {}, `${adviceOf(condition)} `, html('small', { class: 'muted' }, condition.code)),
      ),
    ),
  );
}

function showChain({ chain }: Status): void {
  show(
    'chain',
    ...chain.map(({ name, state, summary }) =>
      html('li', { class: state }, html('b', {}, name), html('span', {}, summary)),
    ),
  );
}

function coordinate(degrees: number | null, hemispheres: string): string {
  if (degrees === null) return NO_VALUE;
  const parts = Math.round(Math.abs(degrees) * 600_000);
  const minutes = ((parts % 600_000) / 10_000).toFixed(4).padStart(7, '0');
  return `${Math.floor(parts / 600_000)}° ${minutes}′ ${hemispheres[degrees < 0 ? 1 : 0]}`;
}

function showList(id: string, entries: Record<string, string>): void {
  show(
    id,
    ...Object.entries(entries).flatMap(([term, value]) => [html('dt', {}, term), html('dd', {}, value)]),
  );
}

function showNavigation(now: NavigationStatus): void {
  show('position', `${coordinate(now.latitudeDeg, 'NS')}\n${coordinate(now.longitudeDeg, 'EW')}`);
  showList('fix', {
    Fix: FIX_NAMES[now.fix ?? ''] ?? 'None',
    Age: figure(now.fixAgeSeconds, 1, ' s'),
    Corrections: figure(now.correctionAgeSeconds, 0, ' s old'),
    Satellites: figure(now.satellitesUsed, 0, ' used'),
    HDOP: figure(now.hdop, 1),
    [now.altitudeAbove === 'ellipsoid' ? 'Above ellipsoid' : 'Above sea level']: figure(
      now.altitudeM,
      1,
      ' m',
    ),
    Date: now.utc?.slice(0, 10) ?? NO_VALUE,
    UTC: now.utc?.slice(11, 19) ?? NO_VALUE,
  });
  showList('motion', {
    'Course ▼': `${bearing(now.courseDeg)} at ${figure(now.speedKnots, 1, ' kn')}`,
    Turn: figure(now.rateOfTurnDegPerMinute, 0, '°/min'),
    'Pitch, roll': `${figure(now.pitchDeg, 1, '°')}, ${figure(now.rollDeg, 1, '°')}`,
  });
}

function showRows(id: string, rows: HTMLElement[], whenEmpty: string): void {
  show(id, ...(rows.length > 0 ? rows : [row('muted', whenEmpty)]));
}

function row(style: string, ...cells: string[]): HTMLElement {
  return html('tr', { class: style }, ...cells.map((cell) => html('td', {}, cell)));
}

export function showReadings(status: Status): void {
  const { model, serialNumber, baud } = status.receiver;
  show('identity', [model, serialNumber, baud && `${baud} baud`].filter(Boolean).join(' · '));
  showHeadline(status);
  showConditions(status);
  showChain(status);
  showNavigation(status.navigation);
  const devices = status.devices.map(({ address, model: name, instance, rival }) =>
    row(
      rival ? 'rival' : '',
      `Address ${address}`,
      `${name ?? 'Unnamed'}${rival ? ': a rival source' : ''}`,
      `instance ${instance ?? NO_VALUE}`,
    ),
  );
  showRows('devices', devices, 'None heard yet.');
  const commands = status.commands.map(({ ageSeconds, sender, text, status: outcome }) =>
    row(
      '',
      `${ageSeconds < 120 ? `${ageSeconds} s` : `${Math.round(ageSeconds / 60)} min`} ago\n${sender}`,
      text,
      outcome,
    ),
  );
  showRows('commands', commands.reverse(), 'No commands yet.');
}

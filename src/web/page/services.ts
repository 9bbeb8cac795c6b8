// What the bridge serves besides the bus. Each part is hidden while it is off.

import { plural } from '../../support/figures.js';
import type { ComparedSource, CorrectionsStatus, OutputStatus, Status } from '../api.js';
import { byId, figure, html, row, show, showList, showRows } from './dom.js';

const FORMATS = { nmea0183: 'NMEA 0183', ydraw: 'The bus as Yacht Devices RAW, read-only' };
const LINKS = {
  connecting: 'Connecting',
  'awaiting-position': 'Waiting for a position',
  connected: 'Data arrives',
  failed: 'Failed',
};

const counted = (count: number, noun: string, fate: string): string[] =>
  count === 0 ? [] : [`${plural(count, noun)} ${fate}`];

function outputRow(output: OutputStatus): HTMLElement {
  const { server, sentences } = output;
  const rates = sentences.map(({ name, rateHz, wantedHz }) =>
    rateHz === 0
      ? `${name} left out`
      : `${name} ${Number(rateHz.toPrecision(2))} Hz${rateHz < wantedHz ? ' (lowered)' : ''}`,
  );
  const details = [
    output.problem ?? `${plural(output.lines, 'line')} sent`,
    ...counted(output.droppedLines, 'line', 'dropped'),
    ...(server === null ? [] : [`${server.clients} of ${server.mostClients} clients`]),
    ...counted(server?.slowClients ?? 0, 'slow client', 'dropped'),
    ...counted(server?.refusedClients ?? 0, 'client', 'refused'),
    ...(server?.announcedAs ? [`announced as ${server.announcedAs}`] : []),
  ];
  return row(
    output.open ? '' : 'problem',
    html(
      'span',
      {},
      `${FORMATS[output.format]}, at ${server?.address ?? output.destination}`,
      html('small', {}, details.join(', ')),
      html('small', {}, rates.join(', ')),
    ),
    output.open ? 'open' : 'closed',
  );
}

function showCorrections(feed: CorrectionsStatus): void {
  const dropped = Object.values(feed.dropped).reduce((sum, count) => sum + count, 0);
  showList('corrections', {
    From: feed.source,
    Link: LINKS[feed.link],
    'Last usable': figure(feed.ageSeconds, 0, ' s ago'),
    'Used in the fix': feed.isInUse ? 'Yes' : 'No',
    'Passed, dropped': `${feed.passed}, ${dropped}`,
    'Our position is sent': feed.sendsPosition ? 'Yes' : 'No',
  });
}

function comparedRow({ device, difference }: ComparedSource): HTMLElement {
  const name = [device.maker, device.model].filter(Boolean).join(' ') || 'Unnamed';
  const [apart, allowed, unit] =
    difference.quantity === 'position'
      ? [difference.apartM, difference.allowedM, ' m']
      : [difference.apartDeg, difference.allowedDeg, '°'];
  return row(
    Math.abs(apart) > allowed ? 'problem' : '',
    `${name}, address ${device.address}`,
    `${difference.quantity} ${figure(apart, 0, unit)} from ours; ${figure(allowed, 0, unit)} allowed`,
  );
}

export function showServices({ outputs, corrections, alerts, comparedSources }: Status): void {
  byId('alerts-part').hidden = alerts === null;
  showRows('alerts', alerts?.map(({ text, state }) => row('problem', text, state)) ?? [], 'None is raised.');
  byId('compared-part').hidden = comparedSources === null;
  showRows('compared', comparedSources?.map(comparedRow) ?? [], 'No other source is heard.');
  byId('outputs-part').hidden = outputs.length === 0;
  show('outputs', ...outputs.map(outputRow));
  byId('corrections-part').hidden = corrections === null;
  if (corrections !== null) showCorrections(corrections);
}

import { findPgn } from '../../pgn/index.js';
import { COMMANDS } from '../receiver/commands/catalogue.js';
import { parseCommand } from '../receiver/commands/parse.js';
import { RAD_PER_DEG } from '../support/units.js';

/** By the end of a field's name. */
const UNITS: Partial<Record<string, string>> = {
  M: ' m',
  Seconds: ' s',
  Minutes: ' min',
  Percent: ' %',
  Hz: ' Hz',
  Db: ' dB',
};

const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** `elevationMaskRad 0.4363` gives `elevation mask 25°`. */
function fieldText(name: string, valueText: string | undefined): string {
  const words = name.split(/(?=[A-Z\d])/);
  const suffix = words.at(-1) ?? '';
  const unit = suffix === 'Rad' ? '°' : UNITS[suffix];
  const label = (unit === undefined ? words : words.slice(0, -1)).join(' ').toLowerCase();
  if (valueText === undefined) return label;
  const value = suffix === 'Rad' ? Number((Number(valueText) / RAD_PER_DEG).toFixed(1)) : valueText;
  return `${label} ${value}${unit ?? ''}`;
}

function commandText(text: string): string {
  const parsed = parseCommand(text);
  if (!parsed.ok) return text;
  const { name, args, effect } = parsed.command;
  const entry = COMMANDS.find((command) => command.name === name);
  const subject = entry?.description.split(/[:;.](?: |$)/)[0] ?? name;
  if (effect === 'query') return `Question: ${subject}`;
  const form = entry?.forms.find((one) => one.effect === effect && one.args.length >= args.length);
  const values = args.map((value, index) => {
    const unit = /\b(degrees|metres|seconds)\b/.exec(form?.args[index]?.allowed ?? '')?.[1];
    return unit === undefined ? value : unit === 'degrees' ? `${value}°` : `${value} ${unit[0]}`;
  });
  return values.length === 0 ? subject : `${subject}: ${values.join(', ')}`;
}

/** An entry of the command log, for somebody who knows neither the receiver's commands nor the fields of PGNs. */
export function plainWords(text: string): string {
  if (text.startsWith('$')) return commandText(text);
  const [, pgn, changes = ''] = /^PGN (\d+) ?(.*)$/.exec(text) ?? [];
  if (pgn === undefined) return capitalised(text);
  const spelt = changes.replace(/\b([a-z]+[A-Z]\w*)(?: (-?[\d.e+-]+))?/g, (_, name: string, value?: string) =>
    fieldText(name, value),
  );
  return `${findPgn(Number(pgn))?.name ?? 'Message'} (${pgn})${spelt === '' ? '' : `: ${spelt}`}`;
}

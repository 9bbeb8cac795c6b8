// The receiver's own settings that have a field: read from it before each change, so that old and new are true.

import { signedDegrees } from '../../../nav/angles.js';
import { errorText } from '../../../support/errors.js';
import type { Commissioning, Status } from '../../api.js';
import { askFirst, change, field, numberIn, on, showResult } from '../controls.js';
import { byId, show } from '../dom.js';
import { hasToken, post } from '../requests.js';
import { showMounting } from './mountings.js';

const LARGEST_UNASKED_DEG = 10;
/** The receiver wants the separation to within this. */
const SEPARATION_TOLERANCE_M = 0.02;

interface Setting {
  readonly name: string;
  readonly command: string;
  readonly unit: string;
  readonly valueIn: (settings: Commissioning) => number | null;
}

const smoothing = (name: string, command: string, key: keyof Commissioning['smoothingSeconds']): Setting => ({
  name: `Smoothing of ${name}`,
  command,
  unit: ' s',
  valueIn: ({ smoothingSeconds }) => smoothingSeconds[key],
});

/** By the identifier of the field. */
const SETTINGS = {
  'heading-bias': {
    name: 'Heading bias',
    command: 'JATT,HBIAS',
    unit: '°',
    valueIn: (s) => s.headingBiasDeg,
  },
  'tilt-bias': { name: 'Tilt bias', command: 'JATT,PBIAS', unit: '°', valueIn: (s) => s.tiltBiasDeg },
  separation: { name: 'Antenna separation', command: 'JATT,MSEP', unit: ' m', valueIn: (s) => s.separationM },
  'smooth-heading': smoothing('heading', 'JATT,HTAU', 'heading'),
  'smooth-turn': smoothing('rate of turn', 'JATT,HRTAU', 'rateOfTurn'),
  'smooth-course': smoothing('course', 'JATT,COGTAU', 'course'),
  'smooth-speed': smoothing('speed', 'JATT,SPDTAU', 'speed'),
} satisfies Record<string, Setting>;

type FieldId = keyof typeof SETTINGS;

let hasRead = false;

function separationText({ separationM: set, measuredSeparationM: measured }: Commissioning): string {
  if (measured === null || measured === 0) return 'The receiver has not measured the distance yet.';
  if (set === null) return `The receiver measures ${measured} m.`;
  const apartCm = Math.round(Math.abs(set - measured) * 1000) / 10;
  return apartCm <= SEPARATION_TOLERANCE_M * 100
    ? `The receiver measures ${measured} m, which agrees with the ${set} m that is set.`
    : `The receiver measures ${measured} m, which is ${apartCm} cm from the ${set} m that is set. Measure again.`;
}

function fill(id: string, value: number | null): void {
  const input = field(id);
  // What the installer has typed, and not yet set, stays.
  if (input.value === input.defaultValue) input.value = String(value ?? '');
  input.defaultValue = String(value ?? '');
}

export async function readSettings(): Promise<Commissioning> {
  hasRead = true;
  const settings = await post<Commissioning>('commissioning');
  for (const [id, { valueIn }] of Object.entries(SETTINGS)) fill(id, valueIn(settings));
  if (settings.tiltAxis !== null)
    show('tilt-label', settings.tiltAxis === 'roll' ? 'Roll bias, °' : 'Pitch bias, °');
  show('measured', separationText(settings));
  show('unread', settings.problem === null ? '' : `Not read: ${settings.problem}`);
  showMounting(settings);
  return settings;
}

/** Asks before a large change of an angle, and returns the old value as text. */
export async function agreeOnChange(id: FieldId, value: number): Promise<string> {
  const { name, unit, valueIn } = SETTINGS[id];
  const old = valueIn(await readSettings());
  const oldText = old === null ? 'an unknown value' : `${old}${unit}`;
  if (unit === '°' && Math.abs(signedDegrees(value - (old ?? 0))) > LARGEST_UNASKED_DEG)
    askFirst(
      `${name} would go from ${oldText} to ${value}°. Displays and an autopilot follow at once. Change it?`,
    );
  return oldText;
}

/** Sets a value that `agreeOnChange` has let through, and says what the receiver then has. */
export async function applyChange(id: FieldId, value: number, oldText: string): Promise<string> {
  const { name, unit, command, valueIn } = SETTINGS[id];
  await change('command', { command: `$${command},${value}` }, `Not set to ${value}${unit}`);
  field(id).value = field(id).defaultValue;
  const now = valueIn(await readSettings());
  if (now === null) return `${name} was sent as ${value}${unit}, but cannot be read back.`;
  // The receiver reports two decimals.
  if (Math.abs(signedDegrees(now - value)) > 0.01)
    throw new Error(`Not set to ${value}${unit}: the receiver answered, but has ${now}${unit}.`);
  return `${name} changed from ${oldText} to ${now}${unit}.`;
}

/** A typed command that sets an angle is asked about like the field for it. */
export async function agreeOnCommand(typed: string): Promise<void> {
  const [, name, value] =
    /^\$?(JATT,[HP]BIAS),([^,*]+)(?:\*..)?$/.exec(typed.replace(/\s/g, '').toUpperCase()) ?? [];
  if (name !== undefined)
    await agreeOnChange(name === 'JATT,HBIAS' ? 'heading-bias' : 'tilt-bias', Number(value));
}

export function startReceiverSettings(): void {
  for (const id of Object.keys(SETTINGS) as FieldId[]) {
    on(field(id).form!, 'submit', 'step-result', async () => {
      const value = numberIn(id);
      return applyChange(id, value, await agreeOnChange(id, value));
    });
  }
  on(byId('measure-again'), 'click', 'step-result', async () => separationText(await readSettings()));
}

export function followReceiver({ receiver: { phase } }: Status): void {
  // The receiver that comes back may be another, or have other settings.
  if (phase === 'link-down' || phase === 'searching' || !hasToken()) hasRead = false;
  if (hasRead || !hasToken() || phase !== 'ready') return;
  readSettings().catch((error: unknown) => showResult('step-result', errorText(error), true));
}

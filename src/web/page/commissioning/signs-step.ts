import type { Status } from '../../api.js';
import { change, field, mirror, on, onChoice } from '../controls.js';
import { byId, figure, show } from '../dom.js';
import { judgeSign } from './sign-check.js';

/** Four seconds of updates, which is about one roll of a small boat. */
const SAMPLES = 8;
const SWITCHES = { pitch: 'invertPitch', roll: 'invertRoll', heave: 'invertHeave' } as const;

type Axis = 'pitch' | 'roll';

/** With their signs as the receiver gives them, so that a switch that is turned meanwhile does no harm. */
const recent: Record<Axis, number[]> = { pitch: [], roll: [] };
const isInverted: Record<Axis, boolean> = { pitch: false, roll: false };
let level: Record<Axis, readonly number[]> | null = null;

function noteLevel(): string {
  if (recent.pitch.length < SAMPLES && recent.roll.length < SAMPLES)
    throw new Error('There have been no steady readings of pitch or roll for the last few seconds.');
  level = { pitch: [...recent.pitch], roll: [...recent.roll] };
  return 'Noted. Now move weight, wait five seconds, and press the button for it.';
}

function check(axis: Axis): string {
  if (level === null) throw new Error('Press "At rest" first.');
  if (level[axis].length < SAMPLES || recent[axis].length < SAMPLES)
    throw new Error(`The receiver gives no ${axis}.`);
  const asSent = (values: readonly number[]): number[] =>
    values.map((value) => (isInverted[axis] ? -value : value));
  const { verdict, changeDeg } = judgeSign(asSent(level[axis]), asSent(recent[axis]));
  const seen = `The ${axis} changed by ${figure(changeDeg, 1, '°')}`;
  if (verdict === 'right') return `${seen}: its sign is right.`;
  throw new Error(
    verdict === 'reversed'
      ? `${seen}: its sign is wrong. Turn "Reverse ${axis}" ${isInverted[axis] ? 'off' : 'on'}.`
      : `${seen}, too little beside the boat's own motion. Move more weight, or find calmer water.`,
  );
}

export function startSignsStep(): void {
  on(byId('at-rest'), 'click', 'step-result', noteLevel);
  on(byId('check-roll'), 'click', 'step-result', () => check('roll'));
  on(byId('check-pitch'), 'click', 'step-result', () => check('pitch'));
  for (const [axis, name] of Object.entries(SWITCHES)) {
    const toggle = field(`invert-${axis}`);
    onChoice(toggle, 'step-result', async () => {
      const value = toggle.checked;
      await change('setting', { name, value }, 'Not changed');
      return `The sign of ${axis} is now ${value ? 'reversed' : "the receiver's own"}.`;
    });
  }
}

export function showSignsStep({ navigation: { pitchDeg, rollDeg }, settings }: Status): void {
  for (const [axis, name] of Object.entries(SWITCHES)) mirror(field(`invert-${axis}`), settings[name]);
  for (const [axis, sentDeg] of [
    ['pitch', pitchDeg],
    ['roll', rollDeg],
  ] as const) {
    isInverted[axis] = settings[SWITCHES[axis]];
    recent[axis] =
      sentDeg === null ? [] : [...recent[axis], isInverted[axis] ? -sentDeg : sentDeg].slice(-SAMPLES);
  }
  show('tilt', `Pitch ${figure(pitchDeg, 1, '°')}, roll ${figure(rollDeg, 1, '°')}`);
}

import { errorText } from '../../errors.js';
import { signedDegrees } from '../../nav/angles.js';
import type { ChangeResult, Commissioning, Status } from '../api.js';
import { byId, html, show } from './dom.js';
import { hasToken, post, setToken } from './requests.js';

const MOST_REPLY_CHARACTERS = 20_000;

let offsetDeg: number | null = null;
let hasRead = false;

function say(...lines: readonly string[]): void {
  const replies = byId('replies');
  replies.textContent = `${replies.textContent}${lines.join('\n')}\n`.slice(-MOST_REPLY_CHARACTERS);
  replies.scrollTop = replies.scrollHeight;
}

function attempt(work: () => Promise<unknown>): void {
  work().catch((error: unknown) => say(errorText(error)));
}

function on(element: Element, type: string, work: () => Promise<unknown>): void {
  element.addEventListener(type, (event) => {
    event.preventDefault();
    attempt(work);
  });
}

const input = (id: string): HTMLInputElement => byId<HTMLInputElement>(id);

async function readSettings(): Promise<Commissioning> {
  const settings = await post<Commissioning>('commissioning');
  input('heading-bias').value = String(settings.headingBiasDeg ?? '');
  input('tilt-bias').value = String(settings.tiltBiasDeg ?? '');
  input('separation').value = String(settings.separationM ?? '');
  if (settings.tiltAxis !== null)
    show('tilt-label', settings.tiltAxis === 'roll' ? 'Roll bias, °' : 'Pitch bias, °');
  show('measured', settings.measuredSeparationM === null ? '' : `(measured ${settings.measuredSeparationM})`);
  if (settings.problem !== null) say(settings.problem);
  return settings;
}

async function send(command: string): Promise<void> {
  say(`> ${command}`);
  const { status, lines } = await post<ChangeResult>('command', { command });
  say(...lines, `(${status})`);
}

/** Only fills the field in: the installer decides. */
async function propose(): Promise<void> {
  const { headingBiasDeg } = await readSettings();
  if (headingBiasDeg === null || offsetDeg === null) return;
  input('heading-bias').value = signedDegrees(headingBiasDeg + offsetDeg).toFixed(1);
  input('heading-bias').focus();
  say(
    `Proposed heading bias ${input('heading-bias').value}°, in place of ${headingBiasDeg}°. Press Set to use it.`,
  );
}

async function downloadReport(): Promise<void> {
  const { text } = await post<{ text: string }>('report');
  const href = URL.createObjectURL(new Blob([text], { type: 'text/plain;charset=utf-8' }));
  html('a', { href, download: 'commissioning-report.txt' }).click();
}

export function startCommissioning(): void {
  on(byId('unlock'), 'submit', () => (setToken(input('token').value.trim().toLowerCase()), readSettings()));
  for (const form of document.querySelectorAll<HTMLFormElement>('.setting')) {
    on(form, 'submit', () => send(`$JATT,${form.dataset.command},${form.querySelector('input')?.value}`));
  }
  on(byId('console'), 'submit', () => send(input('command').value));
  on(byId('propose'), 'click', propose);
  on(byId('save'), 'click', () => send('$JSAVE'));
  on(byId('report'), 'click', downloadReport);
}

export function showCommissioning({ straightRun: run, receiver }: Status): void {
  offsetDeg = run.usable ? run.offsetDeg : null;
  byId<HTMLButtonElement>('propose').disabled = !run.usable;
  const side = run.usable && run.offsetDeg < 0 ? 'port' : 'starboard';
  show(
    'run',
    run.usable
      ? `Over ${run.seconds} s the course lay ${Math.abs(run.offsetDeg).toFixed(1)}° to ${side} of the heading.`
      : run.reason,
  );
  if (hasRead || !hasToken() || receiver.phase !== 'ready') return;
  hasRead = true;
  attempt(readSettings);
}

import { errorText } from '../../support/errors.js';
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

/** Beside the fields, since on a phone the console is off the screen. */
function showResult(text: string, style: 'muted' | 'problem' = 'problem'): void {
  byId('setting-result').className = style;
  show('setting-result', text);
}

function on(
  element: Element,
  type: string,
  work: () => Promise<unknown>,
  complain: (text: string) => void,
): void {
  element.addEventListener(type, (event) => {
    event.preventDefault();
    work().catch((error: unknown) => complain(errorText(error)));
  });
}

const input = (id: string): HTMLInputElement => byId<HTMLInputElement>(id);

async function readSettings(): Promise<Commissioning> {
  hasRead = true;
  showResult('');
  const settings = await post<Commissioning>('commissioning');
  input('heading-bias').value = String(settings.headingBiasDeg ?? '');
  input('tilt-bias').value = String(settings.tiltBiasDeg ?? '');
  input('separation').value = String(settings.separationM ?? '');
  if (settings.tiltAxis !== null)
    show('tilt-label', settings.tiltAxis === 'roll' ? 'Roll bias, °' : 'Pitch bias, °');
  show('measured', settings.measuredSeparationM === null ? '' : `(measured ${settings.measuredSeparationM})`);
  if (settings.problem !== null) showResult(`Not read: ${settings.problem}`);
  return settings;
}

async function send(command: string): Promise<ChangeResult> {
  say(`> ${command}`);
  const result = await post<ChangeResult>('command', { command });
  say(...result.lines, `(${result.status})`);
  return result;
}

async function setFrom(form: HTMLFormElement): Promise<void> {
  const value = form.querySelector('input')?.value;
  showResult('');
  const { status, lines } = await send(`$JATT,${form.dataset.command},${value}`);
  if (status === 'accepted') showResult(`Set to ${value}.`, 'muted');
  else showResult(`Not set to ${value} (${status}): ${lines.join(' ')}`);
}

/** Only fills the field in: the installer decides. */
async function propose(): Promise<void> {
  const { headingBiasDeg } = await readSettings();
  if (headingBiasDeg === null || offsetDeg === null) return;
  input('heading-bias').value = signedDegrees(headingBiasDeg + offsetDeg).toFixed(1);
  input('heading-bias').focus();
  showResult(
    `Proposed heading bias ${input('heading-bias').value}°, in place of ${headingBiasDeg}°. Press Set to use it.`,
    'muted',
  );
}

async function downloadReport(): Promise<void> {
  const { text } = await post<{ text: string }>('report');
  const href = URL.createObjectURL(new Blob([text], { type: 'text/plain;charset=utf-8' }));
  html('a', { href, download: 'commissioning-report.txt' }).click();
}

export function startCommissioning(): void {
  on(
    byId('unlock'),
    'submit',
    () => (setToken(input('token').value.trim().toLowerCase()), readSettings()),
    showResult,
  );
  for (const form of document.querySelectorAll<HTMLFormElement>('.setting')) {
    on(form, 'submit', () => setFrom(form), showResult);
  }
  on(byId('console'), 'submit', () => send(input('command').value), say);
  on(byId('propose'), 'click', propose, showResult);
  on(byId('save'), 'click', () => send('$JSAVE'), say);
  on(byId('report'), 'click', downloadReport, say);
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
  // The receiver that comes back may be another, or have other settings.
  if (receiver.phase === 'link-down' || receiver.phase === 'searching' || !hasToken()) hasRead = false;
  if (hasRead || !hasToken() || receiver.phase !== 'ready') return;
  readSettings().catch((error: unknown) => showResult(errorText(error)));
}

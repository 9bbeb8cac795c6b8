import type { Status } from '../../api.js';
import { change, on, showResult } from '../controls.js';
import { byId, html, show } from '../dom.js';
import { post } from '../requests.js';
import { showBiasStep, startBiasStep } from './bias-step.js';
import { chosenMountingDeg, fitsMounting, isAthwartships } from './mountings.js';
import {
  agreeOnChange,
  applyChange,
  followReceiver,
  readSettings,
  startReceiverSettings,
} from './receiver-settings.js';
import { showSignsStep, startSignsStep } from './signs-step.js';

const steps = (): HTMLElement[] => [...document.querySelectorAll<HTMLElement>('.step')];
const currentStep = (): number => Number(sessionStorage.getItem('step'));

function openStep(index: number): void {
  const all = steps();
  sessionStorage.setItem('step', String(index));
  all.forEach((step, at) => (step.hidden = at !== index));
  [...byId('step-list').children].forEach((button, at) =>
    button.setAttribute('aria-current', String(at === index)),
  );
  byId<HTMLButtonElement>('step-back').disabled = index === 0;
  byId<HTMLButtonElement>('step-next').disabled = index === all.length - 1;
  showResult('step-result', '');
}

/** Opens the step that holds an element, if one does. */
export function openStepOf(element: HTMLElement): void {
  const index = steps().findIndex((step) => step.contains(element));
  if (index >= 0) openStep(index);
}

async function setMounting(): Promise<string> {
  const mountingDeg = chosenMountingDeg();
  // A bias that already fits holds a fine correction, which stays.
  const keepsBias = fitsMounting((await readSettings()).headingBiasDeg, mountingDeg);
  const oldText = keepsBias ? null : await agreeOnChange('heading-bias', mountingDeg);
  const givesRoll = isAthwartships(mountingDeg);
  await change('command', { command: `$JATT,ROLL,${givesRoll ? 'YES' : 'NO'}` }, 'The mounting is not set');
  const bias =
    oldText === null
      ? 'The heading bias fits already.'
      : await applyChange('heading-bias', mountingDeg, oldText);
  const { tiltAxis } = await readSettings();
  const wanted = givesRoll ? 'roll' : 'pitch';
  if (tiltAxis !== null && tiltAxis !== wanted)
    throw new Error(`${bias} But the antennas still give ${tiltAxis}.`);
  return `The antennas give ${wanted}. ${bias}`;
}

async function downloadReport(): Promise<string> {
  const { text } = await post<{ text: string }>('report');
  const href = URL.createObjectURL(new Blob([text], { type: 'text/plain;charset=utf-8' }));
  html('a', { href, download: 'commissioning-report.txt' }).click();
  return "Keep the report with the boat's papers.";
}

export function startCommissioning(): void {
  const buttons = steps().map((step, index) => {
    const label = step.querySelector('h3')?.textContent ?? '';
    const button = html('button', { type: 'button', 'aria-label': label }, String(index + 1));
    button.addEventListener('click', () => openStep(index));
    return button;
  });
  show('step-list', ...buttons);
  byId('step-back').addEventListener('click', () => openStep(currentStep() - 1));
  byId('step-next').addEventListener('click', () => openStep(currentStep() + 1));
  openStep(currentStep());

  on(byId('mounting'), 'submit', 'step-result', setMounting);
  startReceiverSettings();
  startSignsStep();
  startBiasStep();
  on(byId('save'), 'click', 'step-result', async () => {
    showResult('step-result', 'Saving. Leave the receiver on.');
    await change('command', { command: '$JSAVE' }, 'Not saved');
    return 'The receiver has saved its settings.';
  });
  on(byId('report'), 'click', 'step-result', downloadReport);
}

export function showCommissioning(status: Status): void {
  followReceiver(status);
  showSignsStep(status);
  showBiasStep(status);
}

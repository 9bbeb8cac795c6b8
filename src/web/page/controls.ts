// What every control that changes something does: read a field, ask, send, and say what came of it.

import { errorText } from '../../support/errors.js';
import type { ChangeResult } from '../api.js';
import { parseDecimal } from './decimal.js';
import { byId, show } from './dom.js';
import { post } from './requests.js';

export const field = (id: string): HTMLInputElement => byId<HTMLInputElement>(id);

export function numberIn(id: string): number {
  const value = parseDecimal(field(id).value);
  if (value === null) throw new Error(`"${field(id).value}" is not a number. Write it as 1.5 or 1,5.`);
  return value;
}

export function showResult(id: string, text: string, isProblem: boolean = false): void {
  byId(id).className = isProblem ? 'result problem' : 'result';
  show(id, text);
}

/** Runs `work` at each event, and shows its answer, or why it failed, in the element `resultId`. */
export function on(
  element: Element,
  type: string,
  resultId: string,
  work: () => Promise<string> | string,
): void {
  let isBusy = false;
  element.addEventListener(type, (event) => {
    event.preventDefault();
    // A second tap must not make a change twice.
    if (isBusy) return;
    isBusy = true;
    showResult(resultId, '');
    void (async (): Promise<string> => work())()
      .then(
        (text) => showResult(resultId, text),
        (error: unknown) => showResult(resultId, errorText(error), true),
      )
      .finally(() => (isBusy = false));
  });
}

/** Throws unless the installer agrees. */
export function askFirst(question: string): void {
  if (!confirm(question)) throw new Error('Nothing was changed.');
}

/** Throws unless the change is accepted. `what` starts the message. */
export async function change(route: string, body: object, what: string): Promise<readonly string[]> {
  const { status, lines } = await post<ChangeResult>(route, body);
  if (status !== 'accepted') throw new Error(`${what} (${status}): ${lines.join(' ')}`);
  return lines;
}

/** Shows the bridge's value in a switch or a list, except while its own change is under way. */
export function mirror(control: HTMLInputElement | HTMLSelectElement, value: boolean | string): void {
  if (control.dataset.pending !== undefined) return;
  if (typeof value === 'boolean') (control as HTMLInputElement).checked = value;
  else if (control.value !== value) control.value = value;
}

/** For a control that `mirror` keeps up to date. */
export function onChoice(control: HTMLElement, resultId: string, work: () => Promise<string>): void {
  on(control, 'change', resultId, () => {
    control.dataset.pending = '';
    return work().finally(() => delete control.dataset.pending);
  });
}

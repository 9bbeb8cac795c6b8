import { forgettingText, receiverText, STATE_WORDS } from '../../bridge/remembered-words.js';
import type { RememberedStatus, Status } from '../api.js';
import { askFirst, change, on } from './controls.js';
import { byId, html } from './dom.js';

/** The list is only built anew when it changes, since a button that is replaced under a finger loses the touch. */
let shown = '';

function button(text: string, subject: string, work: () => Promise<string>): HTMLElement {
  const element = html('button', { type: 'button', 'aria-label': `${text} ${subject}` }, text);
  on(element, 'click', 'remembered-result', work);
  return element;
}

function forgetButton(setting: RememberedStatus): HTMLElement {
  const { serialNumber, key, description } = setting;
  return button('Forget', description, async () => {
    askFirst(`Forget "${description}"? ${forgettingText(setting)}`);
    await change('remembered', { action: 'forget', serialNumber, key }, 'Not forgotten');
    return `"${description}" is forgotten.`;
  });
}

function choiceRow(key: string, choice: 'bridge' | 'receiver', value: string, command: string): HTMLElement {
  const outcome = choice === 'bridge' ? 'writes it to the receiver' : 'remembers it in place of its own';
  return html(
    'div',
    { class: 'row' },
    html('p', {}, html('b', {}, value), html('small', {}, `In the ${choice}: ${command}`)),
    button(`Keep the ${choice}'s value`, value, async () => {
      askFirst(`Keep "${value}"? The bridge ${outcome}, and heading and attitude will follow it.`);
      await change('remembered', { action: 'keep', key, choice }, 'Not settled');
      return `"${value}" is kept: the bridge ${outcome}.`;
    }),
  );
}

function conflictPart(setting: RememberedStatus): HTMLElement[] {
  const { key, command, description, receiverCommand, receiverDescription } = setting;
  if (receiverCommand === null) return [];
  return [
    html(
      'div',
      { class: 'conflict warning' },
      html('p', {}, 'Somebody has changed this in the receiver. Heading is withheld until you choose.'),
      choiceRow(key, 'bridge', description, command),
      choiceRow(key, 'receiver', receiverDescription ?? receiverCommand, receiverCommand),
    ),
  ];
}

function item(setting: RememberedStatus): HTMLElement {
  const { description, command, state, isSaved } = setting;
  const stateText = STATE_WORDS[state].replace(/^./, (letter) => letter.toUpperCase());
  const text = html(
    'p',
    {},
    description,
    html('small', {}, `${command}, for ${receiverText(setting)}`),
    html('small', {}, `${stateText}. ${isSaved ? 'Saved' : 'Not saved'} in the receiver.`),
  );
  return html('li', {}, html('div', { class: 'row' }, text, forgetButton(setting)), ...conflictPart(setting));
}

export function showRemembered({ rememberedSettings: settings }: Status): void {
  const wanted = JSON.stringify(settings);
  if (wanted === shown) return;
  shown = wanted;
  const conflictsFirst = [...settings].sort(
    (a, b) => Number(b.state === 'conflict') - Number(a.state === 'conflict'),
  );
  byId('remembered').replaceChildren(
    ...(settings.length > 0 ? conflictsFirst.map(item) : [html('li', { class: 'muted' }, 'None')]),
  );
}

import { adviceOf, type Condition } from '../../health/condition.js';
import { plural } from '../../support/figures.js';
import type { Stage, Status } from '../api.js';
import { openStepOf } from './commissioning/steps.js';
import { byId, html, show } from './dom.js';
import { reveal } from './tabs.js';

/** The control on this page that cures a condition, by the condition's code. */
const CONTROLS: Partial<Record<string, readonly [id: string, label: string]>> = {
  'rival-source': ['instance', 'Change the instance'],
  'pgn-off': ['pgn-card', 'Go to the PGNs'],
  'pgn-slow': ['pgn-card', 'Change the rates'],
  'receiver-limited': ['pgn-card', 'Change the rates'],
  'tilt-reversed': ['at-rest', 'Check the signs'],
  'separation-differs': ['separation', 'Set the separation'],
  'separation-impossible': ['separation', 'Set the separation'],
  ...Object.fromEntries(
    ['port-too-slow', 'port-overloaded', 'port-relieved', 'heading-gaps', 'baud-not-raised', 'data-late'].map(
      (code) => [code, ['baud', 'Change the baud rate']],
    ),
  ),
};

/** Whatever `gnss2n2k settings` cures, the list of remembered settings cures too. */
function controlOf({ code, cure }: Condition): (typeof CONTROLS)[string] {
  return cure.includes('gnss2n2k settings')
    ? ['remembered-card', 'Go to the remembered settings']
    : CONTROLS[code];
}

export function showHeadline(state: Stage['state'], headline: string, advice: string): void {
  byId('verdict').className = `card ${state}`;
  show('headline', headline);
  show('advice', advice);
}

function conditionItem(condition: Condition): HTMLElement {
  const { severity, code, summary } = condition;
  const [id, label] = controlOf(condition) ?? [];
  return html(
    'li',
    { class: severity, 'data-code': code },
    html('b', {}, summary),
    html('span', {}, `${adviceOf(condition)} `, html('small', {}, `(${severity}: ${code})`)),
    ...(id && label ? [html('button', { type: 'button', 'data-control': id }, label)] : []),
  );
}

export function startVerdict(): void {
  // The list is replaced when it changes, so the listener is on what stays.
  byId('conditions').addEventListener('click', ({ target }) => {
    const id = (target as HTMLElement).dataset.control;
    if (id === undefined) return;
    openStepOf(byId(id));
    reveal(byId(id));
  });
}

export function showVerdict({ state, conditions, chain }: Status): void {
  const [worst] = conditions;
  const warnings = conditions.filter(({ severity }) => severity === 'warning').length;
  if (state === 'ok') showHeadline(state, 'Working', 'The bus has a live position.');
  else {
    const headline =
      state === 'fault' ? `Not working: ${worst?.stage}` : `Working, with ${plural(warnings, 'warning')}`;
    showHeadline(state, headline, worst?.summary ?? '');
  }
  show('conditions', ...conditions.map(conditionItem));
  show(
    'chain',
    ...chain.map(({ name, state: style, summary }) =>
      html('li', { class: style }, html('b', {}, name), html('span', {}, summary)),
    ),
  );
}

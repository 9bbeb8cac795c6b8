import type { ChangeResult, CommandEntry, Status } from '../api.js';
import { agreeOnCommand } from './commissioning/receiver-settings.js';
import { field, on } from './controls.js';
import { byId, html, row, showRows } from './dom.js';
import { post } from './requests.js';

const MOST_REPLY_CHARACTERS = 20_000;

const OUTCOMES: Partial<Record<string, string>> = {
  accepted: 'done',
  refused: 'refused by the receiver',
  'timed-out': 'no answer',
  denied: 'not allowed',
  invalid: 'not understood',
  busy: 'too busy',
  unavailable: 'no receiver',
};

function say(...lines: readonly string[]): void {
  const replies = byId('replies');
  replies.textContent = `${replies.textContent}${lines.join('\n')}\n`.slice(-MOST_REPLY_CHARACTERS);
  replies.scrollTop = replies.scrollHeight;
}

export function startConsole(): void {
  on(byId('console'), 'submit', 'console-result', async () => {
    const command = field('command').value;
    await agreeOnCommand(command);
    say(`> ${command}`);
    const { status, lines } = await post<ChangeResult>('command', { command });
    say(...lines, `(${status})`);
    return '';
  });
}

function entryRow({ ageSeconds, sender, text, description, status }: CommandEntry): HTMLElement {
  const age = ageSeconds < 120 ? `${ageSeconds} s` : `${Math.round(ageSeconds / 60)} min`;
  const details = `${age} ago, from ${sender}${text.startsWith('$') && text !== description ? `: ${text}` : ''}`;
  return row(
    status === 'accepted' ? '' : 'problem',
    html('span', {}, description, html('small', {}, details)),
    OUTCOMES[status] ?? status,
  );
}

export function showCommandLog({ commands }: Status): void {
  showRows('commands', commands.map(entryRow).reverse(), 'No commands yet.');
}

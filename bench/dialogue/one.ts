import { pathToFileURL } from 'node:url';
import { damaged } from '../line/damage.js';
import { DIALOGUES, observeDialogue } from './dialogue.js';
import { casesOf } from './exhaustion.js';
import { harmOf } from './verdict.js';

/** Runs the case of this name, and gives each command, reply and notice with its time. */
export function transcriptOf(name: string): { lines: string[]; harm: string | null } {
  const choice = DIALOGUES.find((each) => name.startsWith(`${each.name}/`));
  const dialogue = choice && observeDialogue(choice);
  const placed = dialogue && casesOf(dialogue).find((each) => each.name === name)?.placed;
  if (dialogue === undefined || placed === undefined)
    throw new Error(
      `No case is called "${name}". Give one such as start/vega/error/serial/clean or start/vega/error/serial/1/lose:7.`,
    );
  const lines: string[] = [];
  const harm = harmOf(dialogue, placed, (atMs, text) =>
    lines.push(`${(atMs / 1000).toFixed(3).padStart(8)} ${text}`),
  );
  if (placed !== null && 'at' in placed.fault) {
    const arrived = damaged(dialogue.messages.get(placed.index)!.text, placed.fault.kind, placed.fault.at);
    lines.push(`Message ${placed.index} arrived as ${JSON.stringify(arrived)}`);
  }
  return { lines, harm };
}

if (import.meta.url === pathToFileURL(process.argv[1] ?? '').href) {
  const { lines, harm } = transcriptOf(process.argv[2] ?? '');
  console.log([...lines, harm === null ? 'No harm.' : `Harm: ${harm}`].join('\n'));
  process.exitCode = harm === null ? 0 : 1;
}

import { distance } from 'fastest-levenshtein';
import { COMMANDS } from '../commands/catalogue.js';
import { parseCommand, type ReceiverCommand } from '../commands/parse.js';
import { agree } from './belief.js';
import type { Fact } from './facts.js';
import type { Knowledge } from './knowledge.js';
import { type ReadBack, readBackOf } from './read-back.js';
import type { WantedSetting } from './wanted.js';

interface Suspect {
  /** Shows the value that our command would have given it. */
  readonly slip: ReadBack;
  readonly undo: ReceiverCommand;
}

/** A neighbour that will not be read must not hold the setting itself up. */
const MOST_READINGS = 8;

/** The settings that a command would change if one byte of its name were lost or altered. */
function slipsOf({ name, args, setting }: ReceiverCommand): ReadBack[] {
  if (setting === null) return [];
  const isNear = (other: string): boolean =>
    other.length <= name.length && other.length >= name.length - 1 && distance(other, name) === 1;
  return COMMANDS.filter((entry) => isNear(entry.name)).flatMap((entry) => {
    const parsed = parseCommand([entry.name, ...args].join());
    return (parsed.ok && readBackOf(parsed.command)) || [];
  });
}

/** One altered byte makes a pitch bias of a heading bias, so such neighbours are read before and after a write. */
export class SlipWatch {
  private readonly suspects = new Map<string, Suspect>();

  constructor(private readonly knowledge: Knowledge) {}

  get keys(): string[] {
    return [...this.suspects.keys()];
  }

  get wanted(): WantedSetting[] {
    return [...this.suspects.values()].map(({ undo }) => ({
      command: undo,
      readBack: readBackOf(undo),
      mayWrite: true,
    }));
  }

  /** What must be read before the command may be written. */
  unread(command: ReceiverCommand): { readonly fact: Fact; readonly question: string } | null {
    const { knowledge } = this;
    if (this.suspects.has(command.setting?.key ?? '')) return null;
    for (const { fact } of slipsOf(command)) {
      const question = knowledge.questionFor(fact);
      const isOpen = knowledge.value(fact) === null && knowledge.readingsOf(fact).count < MOST_READINGS;
      if (question !== null && isOpen && !this.suspects.has(fact.key)) return { fact, question };
    }
    return null;
  }

  noteWrite(command: ReceiverCommand): void {
    const { knowledge } = this;
    for (const slip of slipsOf(command)) {
      const before = knowledge.value(slip.fact);
      const undo = before === null || slip.shows(before, null) ? null : slip.commandFor(before);
      if (undo === null) continue;
      this.suspects.set(slip.fact.key, { slip, undo });
      knowledge.forget(slip.fact.key);
    }
  }

  /** A user's command has left a wrong value behind, and undoing it has failed so far. */
  noteStranded(readBack: ReadBack, wrong: string, undo: ReceiverCommand): void {
    const slip = { ...readBack, shows: (value: string): boolean => agree(value, wrong) };
    this.suspects.set(readBack.fact.key, { slip, undo });
  }

  /** A user has made this setting anew, so its earlier value is no longer wanted. */
  clear(key: string): void {
    this.suspects.delete(key);
  }

  /** Any value but the slip's clears a suspect, unless our own undoing has missed too. */
  review(): void {
    const { knowledge } = this;
    for (const [key, { slip, undo }] of this.suspects) {
      const value = knowledge.value(slip.fact);
      if (value === null || slip.shows(value, null)) continue;
      if (knowledge.writesOf(key).count > 0 && !readBackOf(undo)?.shows(value, null)) continue;
      this.suspects.delete(key);
      knowledge.noteInForce(key);
    }
  }
}

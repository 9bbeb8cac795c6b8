import { UsageError } from '../../support/errors.js';
import { printable } from '../../support/text.js';

export interface Terminal {
  write(text: string): void;
  /** Gives null when the input has ended. Absent where nothing is asked, and each question takes its usual answer. */
  readonly readLine?: () => Promise<string | null>;
}

/** What `setup` says and asks. */
export class Dialogue {
  constructor(private readonly terminal: Terminal) {}

  say(...lines: string[]): void {
    for (const line of lines) this.terminal.write(`${printable(line)}\n`);
  }

  confirm(question: string, usual: boolean): Promise<boolean> {
    return this.ask(`${question} [${usual ? 'Y/n' : 'y/N'}]`, usual, (answer) => {
      if (!/^(y(es)?|no?)$/i.test(answer)) throw new UsageError('Answer y or n.');
      return /^y/i.test(answer);
    });
  }

  /** Null when the user takes none. */
  choose<Choice>(question: string, choices: ReadonlyMap<string, Choice>): Promise<Choice | null> {
    if (this.terminal.readLine !== undefined)
      this.say(...[...choices.keys()].map((label, index) => `  ${index + 1}  ${label}`));
    return this.ask<Choice | null>(`${question} [1-${choices.size}, or Enter for none]`, null, (answer) => {
      const choice = [...choices.values()][Number(answer) - 1];
      if (choice === undefined) throw new UsageError(`Give a number from 1 to ${choices.size}.`);
      return choice;
    });
  }

  /** Asks again while `parse` refuses the answer. An empty one gives `usual`. */
  async ask<Answer>(question: string, usual: Answer, parse: (answer: string) => Answer): Promise<Answer> {
    const { terminal } = this;
    if (terminal.readLine === undefined) return usual;
    for (;;) {
      terminal.write(`${printable(question)} `);
      const answer = (await terminal.readLine())?.trim();
      if (answer === undefined)
        throw new UsageError('The input ended, and nothing is changed. Add --yes to be asked nothing.');
      try {
        return answer === '' ? usual : parse(answer);
      } catch (error) {
        if (!(error instanceof UsageError)) throw error;
        this.say(error.message);
      }
    }
  }
}

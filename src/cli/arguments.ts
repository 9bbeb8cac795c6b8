import { InvalidArgumentError } from 'commander';

/** An option parser for a number within a range. */
export function numberBetween(min: number, max: number): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? NaN : Number(text);
    if (!(value >= min && value <= max))
      throw new InvalidArgumentError(`Give a number from ${min} to ${max}.`);
    return value;
  };
}

/** An option parser for a whole number within a range. */
export function integerBetween(min: number, max: number): (text: string) => number {
  return (text) => {
    const value = numberBetween(min, max)(text);
    if (!Number.isInteger(value)) throw new InvalidArgumentError('Give a whole number.');
    return value;
  };
}

/** An option parser for items with commas between them. Repeating the option adds to the list. */
export function listOf<T>(parseItem: (text: string) => T): (text: string, earlier: T[] | undefined) => T[] {
  return (text, earlier = []) => [...earlier, ...text.split(',').map((item) => parseItem(item.trim()))];
}

/** Text for the end of a subcommand's help. */
export function examples(...calls: string[]): string {
  return `\nExamples:\n${calls.map((call) => `  gnss2n2k ${call}`).join('\n')}`;
}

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

/** Text for the end of a subcommand's help. */
export function examples(...calls: string[]): string {
  return `\nExamples:\n${calls.map((call) => `  gnss2n2k ${call}`).join('\n')}`;
}

import { COMMA, DOT, isDigit, MINUS } from '../../support/ascii.js';

// How a last field can end. Numbers have codes above these, which change when a number loses digits.
const EMPTY = -1;
const WORD = 0;

function endingAt(bytes: Uint8Array, end: number): number {
  let at = end - 1;
  if (bytes[at] === COMMA) return EMPTY;
  while (isDigit(bytes[at]!)) at--;
  const digits = end - 1 - at;
  return digits * 2 + (bytes[at] === DOT || (bytes[at] === MINUS && digits === 0) ? 1 : 0);
}

/** How one kind of sentence last ended. With no checksum to go by, only that tells a whole one from a cut one. */
export class SentenceShape {
  private fieldCount = 0;
  private ending = WORD;
  private numberEnding = WORD;

  /** `groupFields` is the size of a group that repeats a varying number of times, or 0. */
  constructor(
    private readonly bytes: Uint8Array,
    readonly fewestFields: number,
    private readonly groupFields: number,
  ) {}

  remember(fieldCount: number, end: number): void {
    this.fieldCount = fieldCount;
    this.ending = endingAt(this.bytes, end);
    if (this.ending > WORD) this.numberEnding = this.ending;
  }

  matches(fieldCount: number, end: number): boolean {
    const ending = endingAt(this.bytes, end);
    // With nothing to compare, only a closing letter shows that the last field is whole.
    if (this.fieldCount === 0) return ending === WORD;
    const difference = this.fieldCount - fieldCount;
    if (this.groupFields > 0 ? difference % this.groupFields !== 0 : difference !== 0) return false;
    if (ending !== EMPTY) return ending === WORD || ending === this.numberEnding;
    return this.ending === EMPTY || (this.groupFields > 0 && fieldCount > this.fewestFields);
  }
}

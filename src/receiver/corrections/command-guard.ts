/**
 * The start of any command, also of one that the manual does not list, whatever follows it. A short name counts
 * only where it ends, since a bare `$J` is in one frame of a few hundred by chance. The end of the text counts
 * as such a place, because the line end of our next command may come there.
 */
const COMMAND = /\$(?:J[A-Z](?:[A-Z\d]{2}|[A-Z\d]?(?:[,*\r\n\t \0]|$))|GPMSK|GPCRQ|PCSI)/i;
const LONGEST_PART = '$GPMS'.length;
const DOLLAR = 0x24;

/** Keeps out of a receiver all that it could read as a command, even where that is spread over several pieces. */
export class CommandGuard {
  /** The end of what has been admitted. */
  private tail = '';

  admits(piece: Uint8Array): boolean {
    if (!this.tail.includes('$') && !piece.includes(DOLLAR)) return true;
    const text = (this.tail + String.fromCharCode(...piece)).replace(/\$[ \t]+/g, '$');
    if (COMMAND.test(text)) return false;
    this.tail = text.slice(-LONGEST_PART);
    return true;
  }
}

import { UserError } from '../../support/errors.js';
import type { ChunkParser } from '../../formats/common/record.js';
import { type Entry, type Header, parseLine, RECORDING_MARK, RECORDING_VERSION } from './format.js';

const LONGEST_LINE = 1_000_000;
/** A CR at the end of a chunk waits for the LF that may follow. */
const LINE_END = /\r?\n|\r(?!$)/;

export interface RecordingEvents {
  onHeader?(header: Header): void;
  /** `unixOffsetMs` turns the entry's time into the host's. */
  onEntry(entry: Entry, unixOffsetMs: number, lineNumber: number): void;
  onDamage(lineNumber: number): void;
}

/** Where files are joined, a cut last line runs into the next file's first. */
function headerAfterCut(line: string): Header | Entry | null {
  const at = line.lastIndexOf(RECORDING_MARK);
  return at > 0 ? parseLine(line.slice(at)) : null;
}

/** Reads one file of a recording, or several joined. A file's last line, if a loss of power cut it, is left out. */
export class RecordingReader implements ChunkParser {
  private readonly decoder = new TextDecoder();
  private rest = '';
  private lineNumber = 0;
  private unixOffsetMs = 0;

  /** `name` is for the error that a later format raises. */
  constructor(
    private readonly name: string,
    private readonly events: RecordingEvents,
  ) {}

  push(chunk: Uint8Array): void {
    const lines = (this.rest + this.decoder.decode(chunk, { stream: true })).split(LINE_END);
    this.rest = (lines.pop() ?? '').slice(0, LONGEST_LINE);
    for (const line of lines) this.read(line.trimEnd());
  }

  end(): void {
    if (this.rest.endsWith('\r')) this.read(this.rest.trimEnd());
    this.rest = '';
  }

  private read(line: string): void {
    this.lineNumber++;
    if (line === '') return;
    const item = parseLine(line) ?? headerAfterCut(line);
    if (item === null) return this.events.onDamage(this.lineNumber);
    if (!('version' in item)) return this.events.onEntry(item, this.unixOffsetMs, this.lineNumber);
    if (item.version !== RECORDING_VERSION) {
      throw new UserError(
        `${this.name} line ${this.lineNumber} has format ${item.version}, from a later release.`,
      );
    }
    this.unixOffsetMs = item.unixOffsetMs;
    this.events.onHeader?.(item);
  }
}

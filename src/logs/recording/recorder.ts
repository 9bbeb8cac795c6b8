import { type FileHandle, mkdir, open, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { BridgeInput, BridgeSetup } from '../../bridge/bridge.js';
import { monotonicMs } from '../../links/host-clock.js';
import { errorText } from '../../support/errors.js';
import type { Notify } from '../../support/notice.js';
import { nextFileName, recordingFiles } from './files.js';
import { formatEntry, formatHeader, type Happening, type Header, RECORDING_VERSION } from './format.js';

const FLUSH_MS = 500;
const FILES_IN_LIMIT = 10;
const MOST_UNWRITTEN_CHARACTERS = 8_000_000;

/** Writes down all that enters and leaves a bridge. Trouble with the disk ends the recording and nothing else. */
export class Recorder {
  private readonly links = new Map<'bus' | 'sending' | 'receiver' | 'corrections', BridgeInput>();
  private header: (() => Header) | null = null;
  /** How things stood before the first of the unwritten entries, in case they begin a file. */
  private nextHeader: Header | null = null;
  private unwritten = '';
  private file: FileHandle | null = null;
  private fileBytes = 0;
  private flushing: Promise<void> | null = null;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly directory: string,
    private readonly limitBytes: number,
    private readonly notify: Notify,
  ) {}

  start(setup: BridgeSetup, startMs: number): void {
    const header = (links: BridgeInput[] | null): Header => ({
      version: RECORDING_VERSION,
      setup,
      startMs,
      unixOffsetMs: Date.now() - monotonicMs(),
      links,
    });
    this.nextHeader = header(null);
    this.header = () => header([...this.links.values()]);
    this.timer = setInterval(() => void this.flush(), FLUSH_MS);
  }

  add(happening: Happening, atMs: number): void {
    if (this.header === null) return;
    if (happening.kind === 'bus-up' || happening.kind === 'bus-down')
      this.links.set('bus', happening).delete('sending');
    if (happening.kind === 'bus-sending') this.links.set('sending', happening);
    if (happening.kind === 'receiver-up' || happening.kind === 'receiver-down')
      this.links.set('receiver', happening);
    if (happening.kind === 'corrections-link') this.links.set('corrections', happening);
    this.unwritten += formatEntry({ atMs, happening });
    if (this.unwritten.length > MOST_UNWRITTEN_CHARACTERS) this.giveUp('the disk is too slow');
  }

  async close(): Promise<void> {
    clearInterval(this.timer);
    await this.flushing;
    await this.flush();
    await this.file?.close().catch(() => null);
  }

  private flush(): Promise<void> {
    return (this.flushing ??= this.write()
      .catch((error: unknown) => this.giveUp(errorText(error)))
      .finally(() => (this.flushing = null)));
  }

  private async write(): Promise<void> {
    if (this.header === null || this.nextHeader === null || this.unwritten === '') return;
    const [header, bytes] = [this.nextHeader, Buffer.from(this.unwritten)];
    this.unwritten = '';
    this.nextHeader = this.header();
    const isFull = this.fileBytes + bytes.length > this.limitBytes / FILES_IN_LIMIT;
    const file =
      this.file === null || isFull ? await this.startFile(formatHeader(header), bytes.length) : this.file;
    await file.writeFile(bytes);
    await file.datasync();
    this.fileBytes += bytes.length;
  }

  private async startFile(header: string, firstBytes: number): Promise<FileHandle> {
    await this.file?.close();
    this.file = null;
    await mkdir(this.directory, { recursive: true });
    const paths = recordingFiles(this.directory);
    this.fileBytes = Buffer.byteLength(header);
    let totalBytes = Math.max(this.limitBytes / FILES_IN_LIMIT, this.fileBytes + firstBytes);
    for (const path of paths.toReversed()) {
      totalBytes += (await stat(path)).size;
      if (totalBytes > this.limitBytes) await rm(path);
    }
    // Receiver commands can hold passwords.
    this.file = await open(join(this.directory, nextFileName(paths)), 'wx', 0o600);
    await this.file.writeFile(header);
    return this.file;
  }

  private giveUp(cause: string): void {
    if (this.header === null) return;
    this.header = null;
    this.unwritten = '';
    clearInterval(this.timer);
    const text = `Stopped recording to ${this.directory} (${cause}). The bridge runs on; restart it to record again.`;
    this.notify({ level: 'error', topic: 'recording', text });
  }
}

import { Bridge, type BridgeInput } from '../../bridge/bridge.js';
import type { Config } from '../../bridge/config/config.js';
import type { CanFrame } from '../../n2k/frame.js';
import type { SendSentence } from '../../translate/sentences/talker.js';
import { describeHappening, type Entry, type Happening, type Header } from './format.js';

/** A timer that a changed bridge wants, and the recording lacks, fires once it is this overdue. */
const OVERDUE_MS = 250;

/** Feeds a recording through a new bridge on virtual time, and compares what comes out with what did. */
export class Rerun {
  compared = 0;
  firstDifference: string | null = null;
  private bridge: Bridge | null = null;
  private nowMs = 0;
  /** An input, which waits for the outputs that it caused. */
  private step: { readonly entry: Entry; readonly place: string } | null = null;
  private expected: Happening[] = [];
  private header: Header | null = null;

  constructor(
    private readonly config: Config | null,
    private readonly onFrame: (frame: CanFrame, atMs: number) => void,
    private readonly onSentence: SendSentence,
  ) {}

  begin(header: Header): void {
    if (header.links !== null && this.header !== null) return;
    this.end();
    this.header = header;
    this.bridge = null;
  }

  add(entry: Entry, place: string): void {
    const { kind } = entry.happening;
    if (kind === 'sent' || kind === 'refused' || kind === 'command' || kind === 'sentence')
      return void this.expected.push(entry.happening);
    this.end();
    this.step = { entry, place };
  }

  end(): void {
    if (this.step === null || this.header === null) return;
    const { atMs, happening } = this.step.entry;
    const bridge = (this.bridge ??= this.startBridge(this.header, atMs));
    // A stalled process fires its timers late, so only the recorded ones count while all has matched.
    const hasDiverged = this.firstDifference !== null;
    while (hasDiverged && bridge.nextDueMs() < atMs - OVERDUE_MS && this.nowMs < atMs - OVERDUE_MS) {
      bridge.advance((this.nowMs = Math.max(this.nowMs + 1, bridge.nextDueMs())));
    }
    this.nowMs = atMs;
    if (happening.kind === 'timer') bridge.advance(atMs);
    else bridge.take(happening as BridgeInput, atMs);
    if (this.expected.length > 0) this.compare(null);
    this.expected = [];
    this.step = null;
  }

  private startBridge({ setup, startMs, links }: Header, firstMs: number): Bridge {
    this.nowMs = links === null ? startMs : firstMs;
    const bridge = new Bridge(
      { ...setup, config: this.config ?? setup.config },
      {
        sendFrame: (frame): boolean => {
          const isTaken = this.expected[0]?.kind !== 'refused';
          this.compare({ kind: isTaken ? 'sent' : 'refused', frame });
          if (isTaken) this.onFrame(frame, this.nowMs);
          return isTaken;
        },
        writeReceiver: (bytes) => this.compare({ kind: 'command', bytes }),
        sendSentence: (destination, line): void => {
          this.compare({ kind: 'sentence', destination, line });
          this.onSentence(destination, line);
        },
        setBaud: () => undefined,
        saveState: () => undefined,
        notify: () => undefined,
      },
      this.nowMs,
    );
    for (const link of links ?? []) bridge.take(link, this.nowMs);
    return bridge;
  }

  private compare(actual: Happening | null): void {
    const [was, is] = [this.expected.shift(), actual].map((output) =>
      output ? describeHappening(output) : 'nothing',
    );
    this.compared++;
    if (was !== is) this.firstDifference ??= `after ${this.step?.place}: recorded ${was}, now ${is}`;
  }
}

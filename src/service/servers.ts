import type { Config } from '../bridge/config/config.js';
import { textOf } from '../formats/common/put-text.js';
import { putYdRawLine } from '../formats/ydraw.js';
import { judgeOutputs, type OutputFacts } from '../health/subjects/serving.js';
import { monotonicMs } from '../links/host-clock.js';
import type { Report } from '../links/link.js';
import { isLoopback } from '../links/listen-address.js';
import type { Announcer } from '../links/servers/mdns.js';
import { Outlet, type OutletStatus } from '../links/servers/outlet.js';
import { MOST_CLIENTS, SLOW_CLIENT_MS } from '../links/servers/tcp-server.js';
import { hostAndPort, type NetworkAddress } from '../links/spec.js';
import type { CanFrame } from '../n2k/frame.js';
import type { Notify } from '../support/notice.js';
import { nameOf, type ServedOutput, servedOutputsOf } from './served-outputs.js';

/** Frames are gathered for this long, which spares a write to each client for each frame. */
const FRAME_BATCH_MS = 10;
const LOOK_INTERVAL_MS = 500;
/** A lost line or client is reported for this long. */
const RECENT_MS = 60_000;

const FORMATS = {
  // Some programs read only the first sentence of a datagram.
  nmea0183: { title: 'NMEA 0183', mdnsType: 'nmea-0183', packing: 'one-line' },
  ydraw: { title: 'the bus as Yacht Devices RAW', mdnsType: 'ydraw', packing: 'many-lines' },
} as const;

export interface ServerStatus extends ServedOutput, OutletStatus {
  /** Its name in mDNS. */
  readonly announcedAs: string | null;
}

/** Notes when a counter last rose. */
class Rise {
  private count = 0;
  private atMs = -Infinity;

  isRecent(count: number, nowMs: number): boolean {
    if (count > this.count) this.atMs = nowMs;
    this.count = count;
    return nowMs - this.atMs < RECENT_MS;
  }
}

interface Served {
  readonly output: ServedOutput;
  readonly outlet: Outlet;
  readonly rises: Record<'dropped' | 'slow' | 'refused', Rise>;
  readonly sentences: string[];
}

/** The destinations of `--nmea0183` and `--ydraw`. They are written to only after the bus has had its turn. */
export class Servers {
  private readonly served: Served[] = [];
  private readonly busOutlets: Outlet[] = [];
  private readonly frameLines: string[] = [];
  private sentenceTimer: NodeJS.Immediate | undefined;
  private frameTimer: NodeJS.Timeout | undefined;
  private readonly lookTimer = setInterval(() => this.look(), LOOK_INTERVAL_MS);
  private reported = '[]';
  private announcer: Announcer | null = null;

  private constructor(
    private readonly notify: Notify,
    private readonly report: Report,
  ) {}

  /** A port that cannot be opened is waited for. Rejects for a wrong destination, or a missing native module. */
  static async open(config: Config, notify: Notify, report: Report): Promise<Servers> {
    const outputs = servedOutputsOf(config);
    const mayAnnounce = outputs.some(({ destination: to }) => to.kind === 'tcp' && !isLoopback(to.host));
    const servers = new Servers(notify, report);
    try {
      if (mayAnnounce) servers.announcer = new (await import('../links/servers/mdns.js')).Announcer();
      for (const output of outputs) await servers.add(output);
      return servers;
    } catch (error) {
      await servers.close();
      throw error;
    }
  }

  sendSentence(destination: number, line: string): void {
    this.served[destination]?.sentences.push(line);
    this.sentenceTimer ??= setImmediate(() => this.flushSentences());
  }

  /** Takes each frame of the bus, ours included. */
  sendFrame(frame: CanFrame): void {
    if (this.busOutlets.length === 0) return;
    // Ours are marked as received too, because readers pass over what is marked as sent.
    this.frameLines.push(textOf((view) => putYdRawLine(view, 0, frame, Date.now())));
    this.frameTimer ??= setTimeout(() => this.flushFrames(), FRAME_BATCH_MS);
  }

  status(): ServerStatus[] {
    return this.served.map(({ output, outlet }) => {
      const status = outlet.status();
      const announcedAs = this.announcer?.names.get(status.server?.address.port ?? NaN) ?? null;
      return { ...output, ...status, announcedAs };
    });
  }

  async close(): Promise<void> {
    clearInterval(this.lookTimer);
    this.flushSentences();
    this.flushFrames();
    await Promise.all([this.announcer?.close(), ...this.served.map(({ outlet }) => outlet.close())]);
  }

  private async add(output: ServedOutput): Promise<void> {
    const outlet = await Outlet.open(output.destination, {
      packing: FORMATS[output.format].packing,
      onOpen: (address) => this.announce(output, address),
    });
    const rises = { dropped: new Rise(), slow: new Rise(), refused: new Rise() };
    this.served.push({ output, outlet, rises, sentences: [] });
    if (output.format === 'ydraw') this.busOutlets.push(outlet);
  }

  private announce({ format, place, sentences }: ServedOutput, address: NetworkAddress | null): void {
    const { title, mdnsType } = FORMATS[format];
    const where =
      address === null
        ? `Sending ${title} to ${place}.`
        : `Serving ${title} on ${hostAndPort(address)}, to ${MOST_CLIENTS} clients at most. One that falls ${SLOW_CLIENT_MS / 1000} s behind is dropped.`;
    const rates = sentences.flatMap(({ name, rateHz }) => (rateHz > 0 ? [`${name} ${rateHz}`] : []));
    const text = rates.length === 0 ? where : `${where} In Hz: ${rates.join(', ')}.`;
    this.notify({ level: 'info', topic: `${format} ${place}`, text });
    if (address !== null && !isLoopback(address.host)) this.announcer?.add({ ...address, type: mdnsType });
  }

  private flushSentences(): void {
    clearImmediate(this.sentenceTimer);
    this.sentenceTimer = undefined;
    for (const served of this.served) {
      if (served.sentences.length > 0) served.outlet.write(served.sentences.splice(0));
    }
  }

  private flushFrames(): void {
    clearTimeout(this.frameTimer);
    this.frameTimer = undefined;
    const lines = this.frameLines.splice(0);
    if (lines.length > 0) for (const outlet of this.busOutlets) outlet.write(lines);
  }

  private look(): void {
    const conditions = judgeOutputs(this.served.map((served) => this.factsOf(served, monotonicMs())));
    const json = JSON.stringify(conditions);
    if (json !== this.reported) this.report('outputs', conditions);
    this.reported = json;
  }

  private factsOf({ output, outlet, rises }: Served, nowMs: number): OutputFacts {
    const { problem, droppedLines, server } = outlet.status();
    const isPublic = server !== null && !isLoopback(server.address.host);
    return {
      name: nameOf(output),
      problem,
      sentences: output.sentences,
      mostClients: MOST_CLIENTS,
      hasDroppedLines: rises.dropped.isRecent(droppedLines, nowMs),
      hasDroppedClient: rises.slow.isRecent(server?.slowClients ?? 0, nowMs),
      hasRefusedClient: rises.refused.isRecent(server?.refusedClients ?? 0, nowMs),
      announcingProblem: isPublic ? (this.announcer?.problem ?? null) : null,
    };
  }
}

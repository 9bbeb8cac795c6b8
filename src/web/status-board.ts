import { findPgn } from '../../pgn/index.js';
import type { Bridge } from '../bridge/bridge.js';
import type { Servers } from '../service/servers.js';
import { VERSION } from '../support/version.js';
import type { PgnStatus, Status } from './api.js';
import { presentOutput, readAntenna } from './outputs.js';
import { readCorrections } from './corrections.js';
import { plainWords } from './plain-words.js';
import { readDevices, readNavigation, readSatellites, readSettings } from './readings.js';
import { presentHealth } from './stages.js';
import { StraightRunWatch } from './straight-run.js';

const TRACK_POINTS = 120;
const TRACK_SPACING_MS = 5000;
/** Ten seconds from the first to the last. */
const RATE_SAMPLES = 21;
const COMMANDS_SHOWN = 30;

/** Looks at a bridge from time to time, off its data path, and says how it stands. */
export class StatusBoard {
  private readonly straightRun = new StraightRunWatch();
  private readonly track: [number, number][] = [];
  private readonly counts: { readonly atMs: number; readonly sent: ReadonlyMap<number, number> }[] = [];
  private trackDueMs = -Infinity;
  private lastCommand = 0;

  constructor(
    private readonly bridge: Bridge,
    private readonly servers: Servers | null = null,
  ) {}

  /** Call about twice a second. */
  sample(nowMs: number): void {
    const navigation = readNavigation(this.bridge, nowMs);
    for (const { number, text } of this.bridge.gate.log.entries) {
      if (number > this.lastCommand && text.startsWith('$JATT,HBIAS,')) this.straightRun.restart();
      this.lastCommand = Math.max(this.lastCommand, number);
    }
    this.straightRun.add(navigation, nowMs);

    const { latitudeDeg, longitudeDeg } = navigation;
    if (latitudeDeg !== null && longitudeDeg !== null && nowMs >= this.trackDueMs) {
      this.trackDueMs = nowMs + TRACK_SPACING_MS;
      if (this.track.push([latitudeDeg, longitudeDeg]) > TRACK_POINTS) this.track.shift();
    }
    if (this.counts.push({ atMs: nowMs, sent: new Map(this.bridge.sentCounts) }) > RATE_SAMPLES)
      this.counts.shift();
  }

  status(nowMs: number): Status {
    const { bridge } = this;
    const session = bridge.session.status();
    const readings = {
      version: VERSION,
      control: bridge.setup.config.control,
      receiver: {
        phase: session.phase,
        baud: session.baud,
        model: session.identity?.model ?? null,
        serialNumber: session.identity?.serialNumber ?? null,
        firmware: session.identity?.firmware ?? null,
        outputsHz: session.outputs,
      },
      address: bridge.node.address,
      settings: readSettings(bridge),
      rememberedSettings: session.rememberedSettings.map((setting) => ({
        ...setting,
        description: plainWords(setting.command),
        receiverDescription: setting.receiverCommand && plainWords(setting.receiverCommand),
      })),
      navigation: readNavigation(bridge, nowMs),
      corrections: readCorrections(bridge, nowMs),
      satellites: readSatellites(bridge, nowMs),
      track: this.track,
      straightRun: this.straightRun.result(),
      pgns: bridge.publisher.pgns.map((pgn) => this.pgnStatus(pgn)),
      devices: readDevices(bridge, nowMs),
      alerts: bridge.health.alerts?.raised ?? null,
      comparedSources: bridge.health.sources?.compared(nowMs) ?? null,
      outputs: this.servers?.status().map(presentOutput) ?? [],
      antenna: readAntenna(bridge, nowMs),
      commands: bridge.gate.log.entries.slice(-COMMANDS_SHOWN).map(({ atMs, ...entry }) => ({
        ...entry,
        description: plainWords(entry.text),
        ageSeconds: Math.round((nowMs - atMs) / 1000),
      })),
    };
    return { ...presentHealth(bridge.health.conditions(nowMs), readings), ...readings };
  }

  private pgnStatus(pgn: number): PgnStatus {
    const schedule = this.bridge.publisher.schedule(pgn);
    const sent = this.bridge.sentCounts.get(pgn) ?? 0;
    const [oldest, newest] = [this.counts[0], this.counts.at(-1)];
    const seconds = ((newest?.atMs ?? 0) - (oldest?.atMs ?? 0)) / 1000;
    const inWindow = (newest?.sent.get(pgn) ?? 0) - (oldest?.sent.get(pgn) ?? 0);
    return {
      pgn,
      name: findPgn(pgn)?.name ?? '',
      intervalMs: schedule?.intervalMs ?? 0,
      state: schedule?.state ?? 'no-data',
      measuredHz: seconds > 0 ? Math.round((10 * inWindow) / seconds) / 10 : 0,
      sent,
    };
  }
}

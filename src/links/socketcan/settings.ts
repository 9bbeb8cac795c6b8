import { type Fault, orNull } from '../fault.js';
import { askTool } from '../system-tool.js';
import { BITRATE, reconfigureCommand } from './interface.js';

/** What only netlink tells of an interface. */
export interface CanSettings {
  readonly queueDiscipline: string | null;
  readonly queueLength: number | null;
  /** Null on a virtual interface. */
  readonly controller: {
    /** As the kernel names it, such as ERROR-PASSIVE. */
    readonly state: string | null;
    readonly bitrate: number | null;
    /** Null where the driver has no restart timer. */
    readonly restartMs: number | null;
    readonly listenOnly: boolean;
    readonly transmitErrors: number | null;
    readonly receiveErrors: number | null;
    readonly busOffCount: number | null;
  } | null;
}

interface IpLink {
  qdisc?: string;
  txqlen?: number;
  linkinfo?: {
    info_kind?: string;
    info_data?: {
      state?: string;
      restart_ms?: number;
      ctrlmode?: string[];
      bittiming?: { bitrate?: number };
      bittiming_bitrate?: number;
      berr_counter?: { tx?: number; rx?: number };
    };
    info_xstats?: { bus_off?: number };
  };
}

const DROPPING_DISCIPLINES = ['fq_codel', 'codel', 'cake', 'fq', 'fq_pie', 'pie', 'sfq'];

/** Null where `ip` is absent or fails. */
export async function readCanSettings(name: string, signal?: AbortSignal): Promise<CanSettings | null> {
  const json = await askTool('ip', ['-details', '-statistics', '-json', 'link', 'show', 'dev', name], signal);
  return json === null ? null : parseCanSettings(json);
}

export function parseCanSettings(json: string): CanSettings | null {
  const link = orNull(() => (JSON.parse(json) as IpLink[])[0]);
  if (!link) return null;
  const data = link.linkinfo?.info_kind === 'can' ? link.linkinfo.info_data : undefined;
  return {
    queueDiscipline: link.qdisc ?? null,
    queueLength: link.txqlen ?? null,
    controller: data
      ? {
          state: data.state ?? null,
          bitrate: data.bittiming?.bitrate ?? data.bittiming_bitrate ?? null,
          restartMs: data.restart_ms ?? null,
          listenOnly: data.ctrlmode?.includes('LISTEN-ONLY') ?? false,
          transmitErrors: data.berr_counter?.tx ?? null,
          receiveErrors: data.berr_counter?.rx ?? null,
          busOffCount: link.linkinfo?.info_xstats?.bus_off ?? null,
        }
      : null,
  };
}

export function bitrateFault(name: string, { controller }: CanSettings): Fault | null {
  // The slcan driver shows 0 for a rate that slcand set behind its back.
  if (!controller?.bitrate || controller.bitrate === BITRATE) return null;
  return {
    problem: `${name} runs at ${controller.bitrate} bit/s, and NMEA 2000 at ${BITRATE}.`,
    cure: `Run: ${reconfigureCommand(name, `bitrate ${BITRATE}`)}`,
  };
}

export function listenOnlyFault(name: string, { controller }: CanSettings): Fault | null {
  if (!controller?.listenOnly) return null;
  return {
    problem: `${name} is set to listen only, so nothing is sent.`,
    cure: `Run: ${reconfigureCommand(name, 'listen-only off')}`,
  };
}

export function restartFault(name: string, { controller }: CanSettings): Fault | null {
  if (controller?.restartMs !== 0) return null;
  return {
    problem: `${name} has restart-ms 0, so one bus-off may stop it for good.`,
    cure: `Some USB adapters refuse the setting; on others run: ${reconfigureCommand(name, 'restart-ms 100')}`,
  };
}

export function disciplineFault(name: string, { queueDiscipline }: CanSettings): Fault | null {
  if (queueDiscipline === null || !DROPPING_DISCIPLINES.includes(queueDiscipline)) return null;
  return {
    problem: `${name} has the queue discipline ${queueDiscipline}, which drops frames without an error.`,
    cure: `Run: sudo tc qdisc replace dev ${name} root pfifo_fast`,
  };
}

import type { CanSettings } from '../../health/subjects/can-interface.js';
import { orNull } from '../fault.js';
import { askTool } from '../system-tool.js';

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

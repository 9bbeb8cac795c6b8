import type { Bridge } from '../bridge/bridge.js';
import { MOST_CLIENTS } from '../links/servers/tcp-server.js';
import { hostAndPort } from '../links/spec.js';
import type { ServerStatus } from '../service/servers.js';
import { antennaOffset } from '../translate/output/settings.js';
import { shortfallsOf } from '../translate/output/shortfalls.js';
import type { AntennaStatus, OutputStatus } from './api.js';

export function presentOutput(status: ServerStatus): OutputStatus {
  const { format, place, isOpen, problem, lines, droppedLines, server, announcedAs } = status;
  return {
    format,
    destination: place,
    link: status.destination.kind,
    open: isOpen,
    problem,
    lines,
    droppedLines,
    server: server && {
      address: hostAndPort(server.address),
      clients: server.clientCount,
      mostClients: MOST_CLIENTS,
      refusedClients: server.refusedClients,
      slowClients: server.slowClients,
      announcedAs,
    },
    sentences: status.sentences.map(({ name, rateHz, wantedHz }) => ({ name, rateHz, wantedHz })),
  };
}

export function readAntenna({ publisher: { context } }: Bridge, nowMs: number): AntennaStatus | null {
  const { antenna } = context.settings;
  if (antenna === undefined) return null;
  const isMoved =
    antennaOffset(context.settings) === null || shortfallsOf(context, nowMs).antennaLacks !== 'heading';
  return { ...antenna, applied: isMoved && context.nav.position.at(nowMs) !== null };
}

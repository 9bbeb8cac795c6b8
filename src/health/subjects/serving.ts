import type { PlannedSentence } from '../../translate/sentences/rates.js';
import { type Condition, type Found, kind, type Subject } from '../condition.js';

/** How one destination of `--nmea0183` or `--ydraw` stands. */
export interface OutputFacts {
  /** As the user gave it, such as `--nmea0183 10110`. */
  readonly name: string;
  /** Why it is not open, and the cure. */
  readonly problem: string | null;
  readonly sentences: readonly PlannedSentence[];
  readonly mostClients: number;
  // Within the last minute.
  readonly hasDroppedLines: boolean;
  readonly hasDroppedClient: boolean;
  readonly hasRefusedClient: boolean;
  /** Why a server that should be announced by mDNS is not. */
  readonly announcingProblem: string | null;
}

const NMEA = '--nmea0183 10110';

const describe = ({ name, rateHz, wantedHz }: PlannedSentence): string =>
  rateHz === 0 ? `${name} is left out` : `${name} goes at ${rateHz} Hz, not ${wantedHz}`;

const SERVING = {
  closed: kind(
    { code: 'output-closed', severity: 'warning', stage: 'bridge', log: { topic: 'output', lingerMs: 2000 } },
    (name: string, problem: string) => ({
      summary: `${name} is not served`,
      cause: `${name} is not served. ${problem}`,
      cure: 'The bridge keeps trying, and the bus is not affected.',
      about: name,
    }),
    NMEA,
    'Port 10110 is in use by another program. Stop that, or give this output another port.',
  ),
  lowered: kind(
    { code: 'sentences-lowered', severity: 'warning', stage: 'bridge', log: { topic: 'sentences' } },
    (name: string, denied: readonly PlannedSentence[]) => ({
      summary: 'A port is too slow for its sentences',
      cause: `${name} has no room for all that is asked of it: ${denied.map(describe).join('; ')}.`,
      cure: 'Raise its baud rate, or list fewer sentences after it.',
      about: name,
    }),
    '--nmea0183 /dev/ttyUSB1@4800',
    [{ name: 'HDT', rateHz: 5, wantedHz: 20, isDenied: true }],
  ),
  overloaded: kind(
    { code: 'output-overloaded', severity: 'warning', stage: 'bridge', log: { topic: 'output load' } },
    (name: string) => ({
      summary: `${name} loses lines`,
      cause: `${name} carries less than there is to send, so lines are dropped.`,
      cure: 'Raise its baud rate, or use TCP.',
      about: name,
    }),
    '--ydraw /dev/ttyUSB1@38400',
  ),
  full: kind(
    { code: 'output-full', severity: 'warning', stage: 'bridge', log: { topic: 'output clients' } },
    (name: string, mostClients: number) => ({
      summary: `${name} has too many clients`,
      cause: `${name} has turned a client away, because it serves ${mostClients} at most.`,
      cure: 'Close some of them, or send to all at once by UDP.',
      about: name,
    }),
    NMEA,
    16,
  ),
  slowClient: kind(
    { code: 'output-client-slow', severity: 'note', stage: 'bridge', log: { topic: 'slow client' } },
    (name: string) => ({
      summary: 'A slow client was dropped',
      cause: `${name} has dropped a client that did not keep up, so that it gets no old data.`,
      cure: 'It may connect again. A tablet that sleeps or leaves the wireless network does this.',
      about: name,
    }),
    NMEA,
  ),
  unannounced: kind(
    { code: 'output-unannounced', severity: 'note', stage: 'bridge', log: { topic: 'mDNS' } },
    (name: string, problem: string) => ({
      summary: 'A server is not announced',
      cause: `${name} works, but cannot be announced by mDNS (${problem}).`,
      cure: "Type this computer's address and the port into the client.",
      about: name,
    }),
    '--nmea0183 0.0.0.0:10110',
    'bind EADDRINUSE 0.0.0.0:5353',
  ),
};

function judgeOutput(facts: OutputFacts): Found {
  const { name, problem, announcingProblem } = facts;
  const denied = facts.sentences.filter(({ isDenied }) => isDenied);
  return [
    problem !== null && SERVING.closed(name, problem),
    denied.length > 0 && SERVING.lowered(name, denied),
    facts.hasDroppedLines && SERVING.overloaded(name),
    facts.hasRefusedClient && SERVING.full(name, facts.mostClients),
    facts.hasDroppedClient && SERVING.slowClient(name),
    announcingProblem !== null && SERVING.unannounced(name, announcingProblem),
  ];
}

export function judgeOutputs(outputs: readonly OutputFacts[]): Condition[] {
  return outputs.flatMap(judgeOutput).filter((found) => found !== false && found !== null);
}

export const servingSubject: Subject = { title: 'NMEA 0183 and the bus on the network', kinds: SERVING };

import { cogSogPgn, findPgn, gnssPositionPgn, headingPgn, positionRapidPgn } from '../../../pgn/index.js';
import { type Found, kind, type Subject } from '../condition.js';
import type { HealthFacts } from '../facts.js';

/** Displays commonly give a source up after a few seconds. */
const LONGEST_INTERVAL_MS = 5000;

const MAIN_PGNS = [
  { pgn: positionRapidPgn.pgn, data: 'position', users: 'Plotters' },
  { pgn: gnssPositionPgn.pgn, data: 'position', users: 'Radios and plotters' },
  { pgn: headingPgn.pgn, data: 'heading', users: 'Autopilots and radars' },
  { pgn: cogSogPgn.pgn, data: 'course and speed', users: 'Plotters and instruments' },
] as const;

type MainPgn = (typeof MAIN_PGNS)[number];

const nameOf = (pgn: number): string => `PGN ${pgn} (${findPgn(pgn)?.name})`;

const PGNS = {
  off: kind(
    {
      code: 'pgn-off',
      severity: 'warning',
      stage: 'bridge',
      log: { topic: 'PGNs off', ended: 'The main PGNs are on again.' },
    },
    ({ pgn, data, users }: MainPgn) => ({
      summary: `PGN ${pgn}, ${data}, is off`,
      cause: `${nameOf(pgn)} is switched off. ${users} take their ${data} from it.`,
      cure: 'Unless that is meant, turn it on, on the web page or in the configuration.',
      about: String(pgn),
    }),
    MAIN_PGNS[2],
  ),
  slow: kind(
    { code: 'pgn-slow', severity: 'warning', stage: 'bridge', log: { topic: 'PGN rates' } },
    ({ pgn, data }: MainPgn, intervalMs: number) => ({
      summary: `PGN ${pgn}, ${data}, is slow`,
      cause: `${nameOf(pgn)} goes out only every ${intervalMs / 1000} s, so displays may take it for lost.`,
      cure: 'Unless that is meant, turn it off and on again on the web page, or raise its rate in the configuration.',
      about: String(pgn),
    }),
    MAIN_PGNS[0],
    60_000,
  ),
};

function judge({ intervalMsOf, session }: HealthFacts): Found {
  return MAIN_PGNS.map((main) => {
    if (main.data === 'heading' && session.identity?.hasHeading === false) return null;
    const intervalMs = intervalMsOf(main.pgn);
    return intervalMs === 0
      ? PGNS.off(main)
      : intervalMs > LONGEST_INTERVAL_MS && PGNS.slow(main, intervalMs);
  });
}

export const pgnsSubject: Subject<HealthFacts> = { title: 'The PGNs that are sent', kinds: PGNS, judge };

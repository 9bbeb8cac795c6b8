import * as n2k from '../../../pgn/index.js';
import { type CheckOptions, LogChecker } from '../../../src/tools/check/checker.js';
import type { Sighting } from '../../../src/tools/check/rule.js';
import { formatCandumpLine } from '../../../src/formats/candump.js';
import { framingOf } from '../../../src/n2k/framing.js';
import { MessageSplitter } from '../../../src/n2k/splitter.js';
import type { N2kMessage } from '../../../src/n2k/frame.js';

export type Logged = N2kMessage & { timeMs: number | null };

export const SOURCE = 35;
export const START_MS = Date.UTC(2024, 1, 29, 23, 59, 45);
const METRES_PER_DEGREE = 111_195;

/** A message at so many seconds into the voyage. Fields that are left out are "not available". */
export function message(
  seconds: number,
  definition: n2k.PgnDefinition,
  values: object,
  header: Partial<N2kMessage> = {},
): Logged {
  const { pgn, priority } = definition;
  return {
    pgn,
    priority,
    src: SOURCE,
    dst: 255,
    data: n2k.encode(definition, values),
    timeMs: START_MS + Math.round(seconds * 1000),
    ...header,
  };
}

export const claim = (seconds: number, src: number, uniqueNumber: number, instance = 0) =>
  message(
    seconds,
    n2k.addressClaimPgn,
    {
      uniqueNumber,
      manufacturerCode: 2046,
      deviceInstanceLower: instance,
      deviceInstanceUpper: 0,
      deviceFunction: 145,
      deviceClass: 60,
      systemInstance: 0,
      industryGroup: 4,
      arbitraryAddressCapable: 1,
    },
    { src },
  );

/** Half a minute eastwards along the equator at 5 m/s, across the antimeridian and midnight, yawing about north. */
export function voyage(durationSeconds = 30, src = SOURCE) {
  const log = [claim(0, src, src)];
  for (let tick = 3; tick < durationSeconds * 10; tick++) {
    const seconds = tick / 10;
    const add = (definition: n2k.PgnDefinition, values: object) =>
      log.push(message(seconds, definition, values, { src }));
    const east = 180 + (5 * (seconds - 10)) / METRES_PER_DEGREE;
    const position = { latitudeDeg: 0.5, longitudeDeg: east > 180 ? east - 360 : east };
    const utcSeconds = START_MS / 1000 + seconds;
    const time = { dateDays: Math.floor(utcSeconds / 86_400), timeSeconds: utcSeconds % 86_400 };
    add(n2k.positionRapidPgn, position);
    add(n2k.headingPgn, {
      sid: tick % 253,
      headingRad: (2 * Math.PI + 0.1 * Math.sin(seconds)) % (2 * Math.PI),
      reference: 0,
    });
    if (tick % 5 === 0 || tick % 5 === 3)
      add(n2k.cogSogPgn, { cogRad: Math.PI / 2, sogMps: 5, reference: 0 });
    if (tick % 10 !== 0) continue;
    add(n2k.gnssPositionPgn, { ...time, ...position, method: n2k.FixMethod.gnss, stations: [] });
    add(n2k.systemTimePgn, time);
  }
  return log;
}

export const secondsOf = ({ timeMs }: Logged) => (timeMs! - START_MS) / 1000;

export const within =
  (pgn: number | null, from: number, to = Infinity) =>
  (logged: Logged) =>
    (pgn === null || logged.pgn === pgn) && secondsOf(logged) >= from && secondsOf(logged) < to;

export const without = (log: Logged[], isGone: (logged: Logged) => boolean) =>
  log.filter((logged) => !isGone(logged));

export const merged = (...parts: (Logged | Logged[])[]) => parts.flat().sort((a, b) => a.timeMs! - b.timeMs!);

/** Gives the chosen messages other values. */
export const altered = (log: Logged[], isChosen: (logged: Logged) => boolean, changes: object) =>
  log.map((logged) => {
    if (!isChosen(logged)) return logged;
    const definition = n2k.findPgn(logged.pgn)!;
    return {
      ...logged,
      data: n2k.encode(definition, { ...n2k.decode(definition, logged.data), ...changes }),
    };
  });

/** The log in candump's format. */
export function linesOf(log: Logged[]) {
  const splitter = new MessageSplitter(framingOf);
  return log.flatMap((logged) =>
    splitter.split(logged).map((frame) => formatCandumpLine(frame, logged.timeMs!)),
  );
}

export function checked(log: Logged[], options?: CheckOptions, onSighting?: (seen: Sighting) => void) {
  const checker = new LogChecker(options, onSighting);
  for (const [index, logged] of log.entries()) checker.onMessage(logged, logged.timeMs, index + 1);
  checker.end();
  return checker.result();
}

/** Each finding as "severity rule source PGN". */
export const brief = ({ findings }: Pick<ReturnType<typeof checked>, 'findings'>) =>
  findings.map(({ severity, rule, src, pgn }) =>
    [severity, rule, src, pgn].filter((part) => part !== null).join(' '),
  );

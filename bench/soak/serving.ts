import type { Bridge } from '../../src/bridge/bridge.js';
import { type Config, DEFAULT_CONFIG } from '../../src/bridge/config/config.js';
import { FASTEST_TURN_DEG_PER_S, type Truth } from '../../src/sim/receiver/voyage.js';
import { RAD_PER_DEG } from '../../src/support/units.js';
import { shortfallsOf } from '../../src/translate/output/shortfalls.js';
import { OLDEST_MS, wireMs } from '../line/allowances.js';
import { type Judge, type Place, POSITION_TOLERANCE_DEG, Sightings } from './judge.js';

/** So short that a heading as old as the stale limit cannot move a position by half of one epoch's run. */
const ANTENNA = { forwardM: -0.6, starboardM: 0.3, sternM: 5 };
const METRES_PER_DEG = 111_300;
const ROUNDING_M = POSITION_TOLERANCE_DEG * METRES_PER_DEG;
/** The antenna swings this far while the boat turns for as long as a heading may be old. */
const SWING_M =
  Math.hypot(ANTENNA.forwardM, ANTENNA.starboardM) *
  FASTEST_TURN_DEG_PER_S *
  RAD_PER_DEG *
  (OLDEST_MS / 1000);
/** The soak's receiver gives seven decimals of a minute, so only the rounding on the way out adds to that. */
const TOLERANCE_M = SWING_M + Math.SQRT2 * (1e-7 / 2) * METRES_PER_DEG;
const RADIO_BAUD = 4800;
/** A sentence for the radio is made once a second, and may then wait for three of the longest. */
const LONGEST_WAIT_MS = 1000 + wireMs(3 * 80, RADIO_BAUD);
const LONGEST_PORT_QUEUE_MS = 11;

/** Sentences for a tablet, with GLL as fast as 129025, and for a radio; the antenna off centre; all of its PGNs; alerts. */
export const SERVING_CONFIG: Config = {
  ...DEFAULT_CONFIG,
  nmea0183: ['10110', `/dev/radio@${RADIO_BAUD}`],
  sentenceRatesHz: { GLL: 10 },
  alerts: { enabled: true, off: [] },
  output: {
    ...DEFAULT_CONFIG.output,
    antenna: ANTENNA,
    pgns: { 130577: { enabled: true }, 130578: { enabled: true } },
  },
};

function degreesOf(text = '', side = ''): number | null {
  const degrees = Math.floor(Number(text) / 100) + (Number(text) % 100) / 60;
  return text === '' ? null : side === 'S' || side === 'W' ? -degrees : degrees;
}

function placeAt(fields: readonly string[], at: number): Place {
  const [latitude, northSouth, longitude, eastWest] = fields.slice(at);
  return { latitudeDeg: degreesOf(latitude, northSouth), longitudeDeg: degreesOf(longitude, eastWest) };
}

/** Judges the sentences as the frames are judged, with a reader of its own, and all positions by the reference point. */
export class ServingJudge {
  private readonly position = new Sightings('position in GLL');
  private readonly heading = new Sightings('heading in HDT');
  /** These are too slow to be held to the gaps and alarms of the bus. */
  private readonly other = new Sightings('value in a sentence');
  private radioFreeMs = 0;
  private unappliedMs = -Infinity;

  constructor(
    private readonly judge: Judge,
    bridge: () => Bridge,
    private readonly now: () => number,
    hasHeading: boolean,
  ) {
    judge.sightings.push(this.position, ...(hasHeading ? [this.heading] : []));
    judge.isAt = (truth, latitudeDeg, longitudeDeg): boolean => {
      const northM = (truth.latitudeDeg - latitudeDeg) * METRES_PER_DEG;
      const eastM =
        (truth.longitudeDeg - longitudeDeg) * METRES_PER_DEG * Math.cos(latitudeDeg * RAD_PER_DEG);
      if (shortfallsOf(bridge().publisher.context, now()).antennaLacks === 'heading')
        this.unappliedMs = now();
      // What waits in a queue may have been made while there was no heading.
      const mayBeOwn = now() - this.unappliedMs < LONGEST_WAIT_MS;
      return standsAtItsPlace(truth, northM, eastM) || (mayBeOwn && Math.hypot(northM, eastM) < ROUNDING_M);
    };
  }

  see(destination: number, line: string): void {
    const { judge } = this;
    const body = line.slice(1, -5);
    const sum = Buffer.from(body).reduce((a, b) => a ^ b, 0);
    if (line.length > 82 || line !== `$${body}*${sum.toString(16).toUpperCase().padStart(2, '0')}\r\n`)
      judge.fail(`${line} is malformed`);
    const isRadio = destination === 1;
    if (isRadio) this.loadRadio(line);
    const fields = body.split(',');
    const numberAt = (at: number): number | null => (fields[at] === '' ? null : Number(fields[at]));
    const [name, first] = [body.slice(2, 5), numberAt(1)];
    const flagged = (at: number, isValid: boolean): Place => {
      const place = placeAt(fields, at);
      if (isValid !== (place.latitudeDeg !== null)) judge.fail(`the flag of ${line} belies its position`);
      return place;
    };
    if (name === 'GLL')
      judge.checkPosition(flagged(1, fields[6] === 'A'), isRadio ? this.other : this.position);
    else if (name === 'GGA') judge.checkPosition(flagged(2, fields[6] !== '0'), this.other);
    else if (name === 'RMC')
      this.checkTime(fields, judge.checkPosition(flagged(3, fields[2] === 'A'), this.other));
    else if (name === 'HDT' || name === 'THS')
      judge.checkHeading(
        first && first * RAD_PER_DEG,
        name === 'HDT' && !isRadio ? this.heading : this.other,
      );
    else if (name === 'HDG' && first !== null)
      judge.checkHeading(
        ((first + Number(fields[4]) * (fields[5] === 'W' ? -1 : 1) + 360) % 360) * RAD_PER_DEG,
        this.other,
        2,
      );
  }

  private checkTime(fields: readonly string[], trueMs: number | null): void {
    const pairs = (text = ''): number[] => [text.slice(0, 2), text.slice(2, 4), text.slice(4)].map(Number);
    const [[hours = 0, minutes = 0, seconds = 0], [day, month = 0, year = 0]] = [
      pairs(fields[1]),
      pairs(fields[9]),
    ];
    if (trueMs !== null && fields[9] !== '')
      this.judge.checkTime(Date.UTC(2000 + year, month - 1, day, hours, minutes) + seconds * 1000, trueMs);
  }

  private loadRadio(line: string): void {
    const nowMs = this.now();
    if (this.radioFreeMs - nowMs > LONGEST_PORT_QUEUE_MS)
      this.judge.fail("sentences pile up in the radio's port");
    this.radioFreeMs = Math.max(this.radioFreeMs, nowMs) + wireMs(line.length, RADIO_BAUD);
  }
}

/** Whether an antenna that lies so far north and east of a point stands where it was said to, seen from the boat. */
function standsAtItsPlace({ headingDeg }: Truth, northM: number, eastM: number): boolean {
  const bearingRad = Math.atan2(eastM, northM) - headingDeg * RAD_PER_DEG;
  const distanceM = Math.hypot(northM, eastM);
  const [forwardM, starboardM] = [distanceM * Math.cos(bearingRad), distanceM * Math.sin(bearingRad)];
  return Math.hypot(forwardM - ANTENNA.forwardM, starboardM - ANTENNA.starboardM) < TOLERANCE_M;
}

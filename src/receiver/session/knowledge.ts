import { afterReading, backOffMs, type Belief, doubted, forgotten, lastValue, UNKNOWN } from './belief.js';
import type { Trace } from './exchange.js';
import {
  ACTIVATIONS,
  COMPASS,
  ENGINE,
  type Fact,
  isSerialPort,
  LISTING,
  PORT_BAUD,
  PORT_NAME,
  SERIAL_NUMBER,
  SHARED_FACTS,
  VERSIONS,
} from './facts.js';
import { PortOutputs } from './port-outputs.js';
import { fieldsOfEach } from './reply.js';

/** How a receiver takes one question about one fact. */
type Ability =
  | { readonly state: 'answered' }
  /** `misses` counts replies without a value: 2 for a clean one, 1 for one that the line may have spoilt. */
  | { readonly state: 'untried'; readonly misses: number }
  | { readonly state: 'lacking'; readonly tries: number; readonly retryMs: number };

/** Tries that have not had their effect yet, and the time of the last. */
export interface Tries {
  readonly count: number;
  readonly atMs: number;
}

interface Writes extends Tries {
  /** Those that the receiver said it took. */
  readonly taken: number;
}

export const NO_TRIES: Tries = { count: 0, atMs: -Infinity };
const UNTRIED: Ability = { state: 'untried', misses: 0 };
/** A setting that passes for unreadable is no longer waited for, so that takes one reply more. */
const MISSES = { usual: 4, setting: 6 };
/** A noisy line may garble a serial number twice alike, so one that is nearly a known one takes so many more. */
const SUSPECT_READINGS = 4;
const RETRY_MS = { first: 2000, longest: 1_800_000 };
/** Behind a converter, until the receiver tells its rate. */
const CAUTIOUS_BAUD = 9600;
/** A restart does not change these. */
const LASTING = [VERSIONS, ENGINE, ACTIVATIONS, COMPASS, LISTING].map(({ key }) => key);

const isOfMounting = (key: string): boolean => key.startsWith('JATT');

/** What we believe of the receiver. Only whole replies and arriving data change it, never silence. */
export class Knowledge {
  outputs: PortOutputs;
  /** When it was last in doubt as a whole. */
  doubtedMs = -Infinity;
  /** The exchanges in a row that have had no whole reply. */
  silences = NO_TRIES;
  private readonly beliefs = new Map<string, Belief>();
  private readonly abilities = new Map<string, Ability>();
  /** By fact: the readings since it was last confirmed. */
  private readonly readings = new Map<string, Tries>();
  /** By setting: the writes since it was last seen in force. */
  private readonly writes = new Map<string, Writes>();

  constructor(
    private readonly trace: Trace,
    private readonly resemblesKnownUnit: (serialNumber: string) => boolean,
  ) {
    this.outputs = new PortOutputs(trace);
  }

  /** Null while it is not certain which unit is connected; empty for one that takes commands but gives none. */
  get serialNumber(): string | null {
    return this.value(SERIAL_NUMBER) ?? (this.isUnreadable(SERIAL_NUMBER) ? '' : null);
  }

  get portName(): string | null {
    return this.last(PORT_NAME);
  }

  /**
   * The receiver's own word counts: a USB port ignores the rate that the host sets, and a converter hides it.
   * Only a port that names itself as none of the serial ones has no limit.
   */
  portBaud(linkBaud: number | null): number | null {
    if (linkBaud === null && !isSerialPort(this.portName)) return null;
    return Number(this.last(PORT_BAUD) ?? linkBaud ?? CAUTIOUS_BAUD);
  }

  belief({ key }: Fact): Belief {
    return this.beliefs.get(key) ?? UNKNOWN;
  }

  /** Null unless it is confirmed, and was so at or after `sinceMs`. */
  value(fact: Fact, sinceMs = -Infinity): string | null {
    const belief = this.belief(fact);
    return belief.state === 'confirmed' && belief.atMs >= sinceMs ? belief.value : null;
  }

  last(fact: Fact): string | null {
    return lastValue(this.belief(fact));
  }

  isUnreadable(fact: Fact): boolean {
    return fact.questions.every((question) => this.ability(fact, question).state === 'lacking');
  }

  /** The best question that the receiver may answer. One that it lacks counts only when `nowMs` is past its back-off. */
  questionFor(fact: Fact, nowMs = -Infinity): string | null {
    return fact.questions.find((question) => nowMs >= this.retryMs(fact, question)) ?? null;
  }

  /** When a question that the receiver seems to lack is worth another try. */
  retryMs(fact: Fact, question: string): number {
    const ability = this.ability(fact, question);
    return ability.state === 'lacking' ? ability.retryMs : -Infinity;
  }

  readingsOf({ key }: Fact): Tries {
    return this.readings.get(key) ?? NO_TRIES;
  }

  writesOf(key: string): Writes {
    return this.writes.get(key) ?? { ...NO_TRIES, taken: 0 };
  }

  /** Takes the whole reply to a question. */
  learn(asked: Fact, question: string, lines: readonly string[], isClean: boolean, nowMs: number): void {
    const unit = [this.last(SERIAL_NUMBER), this.last(VERSIONS)];
    const others = SHARED_FACTS.filter(
      ({ key, questions }) => key !== asked.key && questions.includes(question),
    );
    for (const fact of [asked, ...others]) {
      const value = fact.read(lines, question);
      if (value === null) this.miss(fact, question, isClean, nowMs);
      else this.read(fact, question, value, nowMs);
    }
    const isSettled = this.belief(asked).state === 'confirmed' && asked.read(lines, question) !== null;
    if (isSettled) this.readings.delete(asked.key);
    else this.noteAsked(asked, nowMs);
    if (question === '$JSHOW' && (LISTING.read(lines, question) !== null || this.isUnreadable(LISTING)))
      this.outputs.learnListing(fieldsOfEach(lines, '$>JSHOW'), isClean, nowMs);
    const isAnother = [SERIAL_NUMBER, VERSIONS].some(
      (fact, index) => unit[index] !== null && unit[index] !== this.last(fact),
    );
    if (isAnother) this.meetAnotherUnit();
  }

  /** A question has not settled its fact, and so is asked less often. */
  noteAsked(fact: Fact, nowMs: number): void {
    this.readings.set(fact.key, { count: this.readingsOf(fact).count + 1, atMs: nowMs });
  }

  /** Whatever became of the command, the setting must be read anew. */
  noteWrite(key: string, isTaken: boolean, nowMs: number): void {
    const { count, taken } = this.writesOf(key);
    this.writes.set(key, { count: count + 1, taken: taken + Number(isTaken), atMs: nowMs });
    this.forget(key);
  }

  /** A setting that cannot be read back is not sent again until the next doubt. */
  noteSentByUser(key: string, nowMs: number): void {
    this.writes.set(key, { count: Infinity, taken: Infinity, atMs: nowMs });
  }

  noteInForce(key: string): void {
    this.writes.delete(key);
  }

  forget(key: string): void {
    this.beliefs.set(key, forgotten(this.beliefs.get(key) ?? UNKNOWN));
    this.readings.delete(key);
  }

  /** The host's port has a new rate, so the receiver's has too. */
  forgetBaud(): void {
    this.beliefs.delete(PORT_BAUD.key);
  }

  /** The data shows another rate than the listing did, which holds until two more listings agree. */
  noteMeasuredBaud(baud: number, nowMs: number): void {
    this.beliefs.set(PORT_BAUD.key, { state: 'unknown', last: String(baud) });
    this.trace(`= ${PORT_BAUD.key} is ${baud} (measured)`, nowMs);
  }

  /** A licence key has been entered. */
  forgetActivations(): void {
    this.forget(ACTIVATIONS.key);
    this.outputs.probeSoon(-Infinity);
  }

  /** The receiver may have restarted, or be another one. What heading depends on needs two new readings. */
  doubt(nowMs: number): void {
    this.doubtedMs = nowMs;
    for (const [key, belief] of this.beliefs) {
      const isVital = key === SERIAL_NUMBER.key || isOfMounting(key);
      if (!LASTING.includes(key)) this.beliefs.set(key, isVital ? forgotten(belief) : doubted(belief));
    }
    if (this.isUnreadable(SERIAL_NUMBER)) this.abilities.delete(`${SERIAL_NUMBER.key} $JI`);
    this.readings.clear();
    this.writes.clear();
    this.outputs.doubt(nowMs);
  }

  /** One reading that agrees clears this lesser doubt. */
  doubtMounting(): void {
    for (const [key, belief] of this.beliefs)
      if (isOfMounting(key) && !LASTING.includes(key) && belief.state === 'confirmed')
        this.beliefs.set(key, doubted(belief));
  }

  private ability({ key }: Fact, question: string): Ability {
    return this.abilities.get(`${key} ${question}`) ?? UNTRIED;
  }

  private read(fact: Fact, question: string, value: string, nowMs: number): void {
    const before = this.belief(fact);
    const isSuspect =
      fact === SERIAL_NUMBER &&
      before.state !== 'confirmed' &&
      this.readingsOf(fact).count < SUSPECT_READINGS &&
      this.resemblesKnownUnit(value);
    const belief = afterReading(isSuspect ? forgotten(before) : before, value, nowMs, fact.tolerance);
    this.abilities.set(`${fact.key} ${question}`, { state: 'answered' });
    this.beliefs.set(fact.key, belief);
    if (belief.state === 'confirmed') this.readings.delete(fact.key);
    // A mounting that has changed by itself may be that of another unit.
    else if (before.state === 'confirmed' && isOfMounting(fact.key) && !fact.tolerance)
      this.forget(SERIAL_NUMBER.key);
    if (belief.state !== 'confirmed' || before.state !== 'confirmed')
      this.trace(`= ${fact.key} is ${value || 'empty'} (${belief.state.replace('-', ' ')})`, nowMs);
  }

  /** A question that has once been answered is never taken for lacking. */
  private miss(fact: Fact, question: string, isClean: boolean, nowMs: number): void {
    const ability = this.ability(fact, question);
    if (ability.state === 'answered') return;
    const misses = ability.state === 'untried' ? ability.misses + (isClean ? 2 : 1) : Infinity;
    const tries = ability.state === 'lacking' ? ability.tries + 1 : 0;
    const isLacking = misses >= (isOfMounting(fact.key) ? MISSES.setting : MISSES.usual);
    const retryMs = nowMs + backOffMs(tries, 0, RETRY_MS.first, RETRY_MS.longest);
    this.abilities.set(
      `${fact.key} ${question}`,
      isLacking ? { state: 'lacking', tries, retryMs } : { state: 'untried', misses },
    );
    if (isLacking && tries === 0) this.trace(`= ${question} does not seem to give ${fact.key}`, nowMs);
  }

  private meetAnotherUnit(): void {
    const kept = [SERIAL_NUMBER.key, VERSIONS.key];
    for (const key of this.beliefs.keys()) if (!kept.includes(key)) this.beliefs.delete(key);
    for (const key of this.abilities.keys()) if (!key.endsWith('$JI')) this.abilities.delete(key);
    this.readings.clear();
    this.writes.clear();
    this.outputs = new PortOutputs(this.trace);
  }
}

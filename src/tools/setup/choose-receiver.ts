import { parseReceiverSpec, type ReceiverSpec, type SerialAddress } from '../../links/spec.js';
import { UsageError, UserError } from '../../support/errors.js';
import type { Dialogue } from './dialogue.js';
import { askPort, type Hearing, isSamePort, listenTo, obstacleOn, stableName } from './ports.js';

export interface ReceiverChoice {
  readonly text: string;
  /** The rate at which it answers on a serial port; null when it is not known to answer there. */
  readonly answeringBaud: number | null;
  /** The user has forbidden writing to it. */
  readonly isListenOnly?: boolean;
}

export interface ReceiverWishes {
  readonly given?: string;
  readonly configured: string | null;
  readonly isPassive: boolean;
  /** The bridge raises the rate, so the one that is heard may not outlast a power cycle. */
  readonly isRaised: boolean;
}

const LIVE_FORMS = 'a serial port, tcp://HOST:PORT or udp://[HOST]:PORT';
const LIKELIEST_FIRST: readonly Hearing['kind'][] = ['hemisphere', 'navigation', 'silent', 'other'];

export function parseLiveReceiver(text: string): ReceiverSpec {
  const spec = parseReceiverSpec(text);
  if (spec.kind === 'file' || spec.kind === 'stdin')
    throw new UsageError(`"${text}" is no live receiver. Give ${LIVE_FORMS}.`);
  return spec;
}

function describe({ kind, baud }: Hearing): string {
  switch (kind) {
    case 'hemisphere':
      return `sends a Hemisphere receiver's messages at ${baud} baud`;
    case 'navigation':
      return `sends navigation data at ${baud} baud, as a receiver, a plotter or an autopilot may`;
    case 'other':
      return baud === null ? 'sends bytes that cannot be read' : `sends other data at ${baud} baud`;
    case 'silent':
      return 'is silent, as a factory-fresh receiver is';
  }
}

/** Finds the receiver. Naming a port, in an option, the configuration or an answer, allows writing to it. */
export class ReceiverSearch {
  /** A port that the user stands by, although nothing was heard on it. */
  private fallback: string | null;

  constructor(
    private readonly wishes: ReceiverWishes,
    private readonly ports: readonly string[],
    private readonly dialogue: Dialogue,
  ) {
    this.fallback = wishes.configured;
  }

  async choose(): Promise<ReceiverChoice> {
    const { given, configured } = this.wishes;
    if (given !== undefined) return this.take(given);
    let others = this.ports;
    const spec = configured === null ? null : parseReceiverSpec(configured);
    if (configured !== null && (spec?.kind === 'tcp' || spec?.kind === 'udp')) return this.take(configured);
    if (spec?.kind === 'serial') {
      const found = this.isUsable(spec.path) ? await this.examine(spec) : null;
      if (found !== null) return found;
      others = others.filter((path) => !isSamePort(path, spec.path));
    }
    return (await this.search(others)) ?? this.askForName();
  }

  private isUsable(path: string): boolean {
    const obstacle = obstacleOn(path);
    if (obstacle !== null)
      this.dialogue.say(`${path} ${obstacle}. For the cure, run: sudo gnss2n2k doctor --receiver ${path}`);
    return obstacle === null;
  }

  private async take(text: string): Promise<ReceiverChoice> {
    const spec = parseLiveReceiver(text);
    if (spec.kind !== 'serial') return { text, answeringBaud: null };
    if (!this.isUsable(spec.path))
      throw new UserError(`${spec.path} cannot be used, and nothing is changed.`);
    return (await this.examine(spec)) ?? { text: nameOf(spec), answeringBaud: null };
  }

  /** Looks at a port that the user has named or allowed. Null when nothing is heard. */
  private async examine(address: SerialAddress): Promise<ReceiverChoice | null> {
    const { isPassive, isRaised } = this.wishes;
    this.dialogue.say(`${isPassive ? 'Listening to' : 'Asking'} ${address.path} at every baud rate.`);
    const { kind, baud } = await (isPassive ? listenTo(address) : askPort(address));
    if (baud === null) {
      this.dialogue.say(
        "Nothing readable comes. Check the receiver's power, and that each TX goes to an RX.",
      );
      return null;
    }
    const answers = kind === 'hemisphere' && !isPassive;
    if (answers) this.dialogue.say(`A Hemisphere receiver answers at ${baud} baud.`);
    else this.dialogue.say(`It talks at ${baud} baud${isPassive ? '' : ', but does not answer'}.`);
    const text = nameOf(isRaised ? address : { ...address, baud });
    return { text, answeringBaud: answers ? baud : null };
  }

  private async search(ports: readonly string[]): Promise<ReceiverChoice | null> {
    const { dialogue } = this;
    const usable = ports.filter((path) => this.isUsable(path));
    if (usable.length > 0)
      dialogue.say(`Listening to ${usable.join(', ')}. This takes up to 12 s, and writes nothing.`);
    const heard = await Promise.all(
      usable.map(async (path) => ({ path: stableName(path), ...(await listenTo({ path, baud: null })) })),
    );
    heard.sort((a, b) => LIKELIEST_FIRST.indexOf(a.kind) - LIKELIEST_FIRST.indexOf(b.kind));
    for (const port of heard) dialogue.say(`${port.path} ${describe(port)}.`);

    const isOnlyOne = heard.filter(({ kind }) => kind === 'hemisphere').length === 1;
    for (const port of heard) {
      const found = await this.offer(
        port,
        port.kind === 'hemisphere' && isOnlyOne && this.wishes.configured === null,
      );
      if (found !== null) return found;
    }
    return null;
  }

  private async offer(port: Hearing & SerialAddress, isCertain: boolean): Promise<ReceiverChoice | null> {
    const { dialogue } = this;
    const hasData = port.kind === 'hemisphere' || port.kind === 'navigation';
    if (!this.wishes.isPassive) {
      const question = `May gnss2n2k write to ${port.path}? Say no if an autopilot or other equipment may be on it.`;
      if (await dialogue.confirm(question, isCertain)) {
        const found = await this.examine(port);
        if (found === null) this.fallback ??= port.path;
        if (found === null || found.answeringBaud !== null) return found;
        if (!hasData) return null;
        return (await dialogue.confirm('Is it the receiver all the same?', isCertain)) ? found : null;
      }
    }
    const question = `Is ${port.path} the receiver, to be listened to and never written to?`;
    if (!hasData || !(await dialogue.confirm(question, isCertain && this.wishes.isPassive))) return null;
    return { text: nameOf(port), answeringBaud: null, isListenOnly: true };
  }

  private async askForName(): Promise<ReceiverChoice> {
    const { fallback } = this;
    const question = `Where is the receiver? Give ${LIVE_FORMS}.${fallback === null ? '' : ` [${fallback}]`}`;
    const text = await this.dialogue.ask<string | null>(
      question,
      null,
      (answer) => (parseLiveReceiver(answer), answer),
    );
    if (text !== null) return this.take(text);
    if (fallback !== null) return { text: fallback, answeringBaud: null };
    throw new UsageError(
      'No port is known to have the receiver on it. Name it with --receiver, which allows writing to it.',
    );
  }
}

function nameOf({ path, baud }: SerialAddress): string {
  return `${stableName(path)}${baud === null ? '' : `@${baud}`}`;
}

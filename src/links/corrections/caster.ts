import { createReadStream } from 'node:fs';
import { text as readText } from 'node:stream/consumers';
import { createSecureContext, type SecureContext } from 'node:tls';
import type { Position } from '../../nav/state.js';
import type { CorrectionFailure } from '../../receiver/corrections/link-state.js';
import { errorCode } from '../../support/errors.js';
import { VERSION } from '../../support/version.js';
import { monotonicMs } from '../host-clock.js';
import { hostAndPort } from '../spec.js';
import { Call } from './call.js';
import { type Body, type NtripReply, readReply, sniff } from './ntrip-reply.js';
import { SILENCE_MS, type Source, SourceError, type SourceEvents } from './source.js';
import { type Mountpoint, nearestTo, readSourceTable, similarNames } from './source-table.js';
import type { CasterAddress, NtripSpec } from './spec.js';

/** Where the boat is now. Both give null without a fix. */
export interface Whereabouts {
  position(): Position | null;
  /** A whole sentence, with its line end. */
  gga(): string | null;
}

export interface CasterOptions {
  /** It is read for every try, so a changed password needs no restart. */
  readonly passwordFile: string | null;
  /** Null leaves it to the caster's table. */
  readonly sendPosition: boolean | null;
  readonly boat: Whereabouts;
  readonly silenceMs?: number;
}

interface Target extends CasterAddress {
  readonly path: string;
}

interface Greeting {
  readonly version: 1 | 2;
  /** The value of the header; null without an account. */
  readonly login: string | null;
}

interface Answer {
  readonly call: Call;
  readonly reply: Exclude<NtripReply, { kind: 'redirect' }>;
}

const MOST_REDIRECTS = 3;
const POSITION_PERIOD_MS = 10_000;
const POSITION_LOOK_MS = 500;
const TABLE_LIMIT_MS = 30_000;
const LONGEST_PASSWORD_BYTES = 1024;
/** How a server says that it does not understand the request's version. */
const VERSION_REFUSALS = [400, 501, 505];
const UNANSWERED: readonly CorrectionFailure['cause'][] = ['closed', 'silent', 'not-a-caster'];

/** An NTRIP caster of version 1 or 2. */
export class Caster implements Source {
  readonly longestRetryMs = 60_000;
  /** Version 1 is tried after version 2 was not understood, and kept only while it gives a stream. */
  private nextVersion: Greeting['version'] = 2;
  private table: readonly Mountpoint[] = [];
  private secureContext: SecureContext | null = null;
  private hasRankedByPlace = false;

  constructor(
    private readonly spec: NtripSpec,
    private readonly options: CasterOptions,
  ) {
    // Loading the root certificates takes tens of milliseconds, so it is done before the bus is open.
    if (spec.isSecure) this.secureContext = createSecureContext();
  }

  async receive(events: SourceEvents, signal: AbortSignal): Promise<void> {
    const { options } = this;
    const greeting = { version: this.nextVersion, login: await this.login() };
    const isTableFresh = options.sendPosition === null && this.listing() === undefined;
    if (isTableFresh) await this.fetchTable(greeting, signal);
    const { call, reply } = await this.requestStream(greeting, signal);
    let reporter: NodeJS.Timeout | undefined;
    try {
      if (reply.kind === 'status') {
        if (reply.status === 401 || reply.status === 403) throw new SourceError({ cause: 'password' });
        if (reply.status !== 404) throw new SourceError({ cause: 'refused', status: reply.status });
        if (!isTableFresh) await this.fetchTable(greeting, signal);
        throw await this.unknownMountpoint();
      }
      const sendsPosition =
        reply.kind === 'stream' && (options.sendPosition ?? this.listing()?.wantsPosition ?? false);
      if (sendsPosition) reporter = this.reportPosition(call, events);
      const { kind, body } = reply.kind === 'table' ? reply : await sniff(reply.body);
      if (kind === 'stream') for await (const bytes of body) events.onData(bytes, sendsPosition);
      else throw await this.unknownMountpoint(body);
    } finally {
      clearInterval(reporter);
      call.close();
    }
  }

  /** A caster answers before the receiver has a fix, so the nearest mountpoints may follow later. */
  async explain(failure: CorrectionFailure): Promise<CorrectionFailure | null> {
    const position = this.options.boat.position();
    if (failure.cause !== 'mountpoint' || this.hasRankedByPlace || position === null) return null;
    this.hasRankedByPlace = true;
    return { ...failure, nearest: await nearestTo(this.table, position) };
  }

  private listing(): Mountpoint | undefined {
    return this.table.find(({ name }) => name === this.spec.mountpoint);
  }

  private async unknownMountpoint(table?: Body): Promise<SourceError> {
    if (table !== undefined) this.table = await readSourceTable(table);
    const similar = await similarNames(this.table, this.spec.mountpoint);
    const failure: CorrectionFailure = { cause: 'mountpoint', similar, nearest: [] };
    this.hasRankedByPlace = false;
    return new SourceError((await this.explain(failure)) ?? failure);
  }

  private async login(): Promise<string | null> {
    const { user } = this.spec;
    const { passwordFile } = this.options;
    const password = passwordFile === null ? this.spec.password : await readPassword(passwordFile);
    return user === null ? null : `Basic ${Buffer.from(`${user}:${password ?? ''}`).toString('base64')}`;
  }

  /** A caster need not give a table, and any real trouble shows again in the request for the stream. */
  private async fetchTable(greeting: Greeting, signal: AbortSignal): Promise<void> {
    const answer = await this.request('/', greeting, signal).catch(() => null);
    if (answer === null) return;
    const { call, reply } = answer;
    const limit = setTimeout(() => call.close(), TABLE_LIMIT_MS);
    const content = reply.kind === 'stream' ? await sniff(reply.body).catch(() => null) : reply;
    if (content?.kind === 'table') this.table = await readSourceTable(content.body);
    clearTimeout(limit);
    call.close();
  }

  /** Most casters of version 1 answer a request of version 2, but some refuse it, hang up or say nothing. */
  private async requestStream(greeting: Greeting, signal: AbortSignal): Promise<Answer> {
    const otherVersion = greeting.version === 2 ? 1 : 2;
    const answer = await this.request(`/${this.spec.mountpoint}`, greeting, signal).catch(
      (error: unknown) => {
        if (error instanceof SourceError && UNANSWERED.includes(error.failure.cause))
          this.nextVersion = otherVersion;
        throw error;
      },
    );
    const { reply } = answer;
    if (reply.kind === 'status' && VERSION_REFUSALS.includes(reply.status)) this.nextVersion = otherVersion;
    else if (reply.kind !== 'stream') this.nextVersion = 2;
    return answer;
  }

  private async request(path: string, greeting: Greeting, signal: AbortSignal): Promise<Answer> {
    let target: Target = { ...this.spec, path };
    for (let count = 0; count <= MOST_REDIRECTS; count++) {
      const secureContext = target.isSecure ? (this.secureContext ??= createSecureContext()) : null;
      const call = await Call.open(target, secureContext, this.options.silenceMs ?? SILENCE_MS, signal);
      call.write(this.requestText(target, greeting));
      const reply = await readReply(call.chunks()).catch((error: unknown) => {
        call.close();
        throw error;
      });
      if (reply.kind !== 'redirect') return { call, reply };
      call.close();
      target = redirected(target, reply.location);
    }
    throw new SourceError({ cause: 'redirect', host: null });
  }

  private requestText(target: Target, { version, login }: Greeting): string {
    return [
      `GET ${target.path} HTTP/1.${version - 1}`,
      `Host: ${hostAndPort(target)}`,
      ...(version === 2 ? ['Ntrip-Version: Ntrip/2.0'] : []),
      `User-Agent: NTRIP gnss2n2k/${VERSION}`,
      ...(login === null ? [] : [`Authorization: ${login}`]),
      'Connection: close',
      '\r\n',
    ].join('\r\n');
  }

  private reportPosition(call: Call, events: SourceEvents): NodeJS.Timeout {
    let sentMs = -Infinity;
    let isAwaited = false;
    const report = (): void => {
      if (monotonicMs() < sentMs + POSITION_PERIOD_MS) return;
      const gga = this.options.boat.gga();
      // A virtual base is silent until it has a position.
      const hasNoneYet = gga === null && sentMs === -Infinity;
      if (hasNoneYet) call.excuseSilence();
      if (hasNoneYet !== isAwaited)
        events.onState({ state: hasNoneYet ? 'awaiting-position' : 'connecting' });
      isAwaited = hasNoneYet;
      if (gga === null) return;
      call.write(gga);
      sentMs = monotonicMs();
    };
    report();
    return setInterval(report, POSITION_LOOK_MS);
  }
}

/** The password and the boat's position go to no host but the one that was given, and never out of TLS. */
function redirected(from: Target, location: string): Target {
  const base = `http${from.isSecure ? 's' : ''}://${hostAndPort(from)}${from.path}`;
  const url = location !== '' && URL.canParse(location, base) ? new URL(location, base) : null;
  if (url === null || !/^https?:$/.test(url.protocol))
    throw new SourceError({ cause: 'redirect', host: null });
  const isSecure = url.protocol === 'https:';
  if (url.hostname !== new URL(base).hostname || (from.isSecure && !isSecure))
    throw new SourceError({ cause: 'redirect', host: url.host.slice(0, 100) });
  return {
    host: from.host,
    port: Number(url.port) || (isSecure ? 443 : 80),
    isSecure,
    path: url.pathname + url.search,
  };
}

/** The first line, without the byte-order mark that editors on Windows add. */
async function readPassword(path: string): Promise<string> {
  try {
    return (await readText(createReadStream(path, { end: LONGEST_PASSWORD_BYTES }))).split(/\r?\n/)[0] ?? '';
  } catch (error) {
    throw new SourceError({ cause: 'password-file', code: errorCode(error) ?? 'EIO' });
  }
}

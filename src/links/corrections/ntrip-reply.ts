import { SourceError } from './source.js';

export type Body = AsyncGenerator<Buffer, void>;

export type NtripReply =
  /** What is called a stream may yet turn out to be something else: see `sniff`. */
  | { readonly kind: 'stream' | 'table'; readonly body: Body }
  | { readonly kind: 'redirect'; readonly location: string }
  | { readonly kind: 'status'; readonly status: number };

const LONGEST_LINE = 4096;
const MOST_HEADERS = 100;
const LF = 0x0a;
const STATUS_LINE = /^(HTTP\/1\.\d|ICY|SOURCETABLE) +(\d{3})\b/i;
/** Some casters of version 1 add these to their one line, and others go straight on to the data. */
const STRAY_HEADERS = /^(?:[\w-]+: [ -~]*\r\n)*(?:\r\n)?/;
const SNIFFED_BYTES = 4;

const notACaster = (): SourceError => new SourceError({ cause: 'not-a-caster' });

class Reader {
  private held: Buffer = Buffer.alloc(0);

  constructor(private readonly chunks: AsyncIterator<Buffer, void>) {}

  /** Null at the end. A last line needs no line end. */
  async line(): Promise<string | null> {
    while (!this.held.includes(LF) && this.held.length <= LONGEST_LINE && (await this.fill()));
    const length = this.held.indexOf(LF) + 1 || this.held.length;
    if (length > LONGEST_LINE) throw notACaster();
    return length === 0 ? null : this.take(length).toString('latin1').trimEnd();
  }

  /** So many bytes, or all until the end, as they come. */
  async *bytes(count = Infinity): Body {
    for (let left = count; left > 0 && (this.held.length > 0 || (await this.fill()));) {
      const piece = this.take(Math.min(left, this.held.length));
      left -= piece.length;
      yield piece;
    }
  }

  /** Looks only at what has come already. */
  skip(pattern: RegExp): void {
    this.take(pattern.exec(this.held.toString('latin1', 0, LONGEST_LINE))?.[0].length ?? 0);
  }

  private take(count: number): Buffer {
    const taken = this.held.subarray(0, count);
    this.held = this.held.subarray(count);
    return taken;
  }

  private async fill(): Promise<boolean> {
    const next = await this.chunks.next();
    if (!next.done) this.held = Buffer.concat([this.held, next.value]);
    return !next.done;
  }
}

/** Reads the head of a reply of either version. Node's `http` cannot read version 1. */
export async function readReply(chunks: AsyncIterator<Buffer, void>): Promise<NtripReply> {
  const reader = new Reader(chunks);
  const first = await reader.line();
  if (first === null) throw new SourceError({ cause: 'closed' });
  if (/^ERROR - Bad Password/i.test(first)) return { kind: 'status', status: 401 };
  const [, protocol, digits] = STATUS_LINE.exec(first) ?? [];
  if (protocol === undefined) throw notACaster();
  const status = Number(digits);
  const isRedirect = status >= 300 && status < 400;
  // A refusal may have no more than this line.
  if (status !== 200 && !isRedirect) return { kind: 'status', status };
  if (!/^HTTP/i.test(protocol)) {
    reader.skip(STRAY_HEADERS);
    return { kind: /^ICY/i.test(protocol) ? 'stream' : 'table', body: reader.bytes() };
  }
  const headers = await readHeaders(reader);
  if (isRedirect) return { kind: 'redirect', location: headers.get('location') ?? '' };
  const type = headers.get('content-type') ?? '';
  if (/html/i.test(type)) throw notACaster();
  const body = /chunked/i.test(headers.get('transfer-encoding') ?? '') ? dechunked(reader) : reader.bytes();
  return { kind: /sourcetable/i.test(type) ? 'table' : 'stream', body };
}

async function readHeaders(reader: Reader): Promise<Map<string, string>> {
  const headers = new Map<string, string>();
  for (let count = 0; count < MOST_HEADERS; count++) {
    const line = await reader.line();
    if (!line) return headers;
    const [name = '', ...value] = line.split(':');
    headers.set(name.toLowerCase(), value.join(':').trim());
  }
  throw notACaster();
}

async function* dechunked(reader: Reader): Body {
  for (let line = await reader.line(); line !== null; line = await reader.line()) {
    if (line === '') continue;
    const [, hex] = /^([\da-f]{1,8})\s*(?:;|$)/i.exec(line) ?? [];
    if (hex === undefined) throw notACaster();
    const size = parseInt(hex, 16);
    if (size === 0) return;
    yield* reader.bytes(size);
  }
}

/** Tells by its first bytes whether a stream is really a source table or a web page, which casters mislabel. */
export async function sniff(body: Body): Promise<{ readonly kind: 'stream' | 'table'; readonly body: Body }> {
  let start = Buffer.alloc(0);
  while (start.length < SNIFFED_BYTES) {
    const next = await body.next();
    if (next.done) break;
    start = Buffer.concat([start, next.value]);
  }
  const text = start.toString('latin1', 0, SNIFFED_BYTES);
  if (/^<(?:!do|htm|\?xm)/i.test(text)) throw notACaster();
  async function* whole(): Body {
    if (start.length > 0) yield start;
    yield* body;
  }
  return { kind: /^(?:STR;|CAS;|NET;|ENDS)/.test(text) ? 'table' : 'stream', body: whole() };
}

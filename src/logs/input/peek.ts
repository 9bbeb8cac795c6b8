export type Chunks = AsyncIterable<Uint8Array>;

export interface Peeked {
  readonly head: Buffer;
  /** The whole stream, head included. */
  readonly chunks: Chunks;
}

/** How long a pipe that trickles, such as a live receiver, may delay its first output. */
const PATIENCE_MS = 300;

/**
 * Reads until `wantedBytes` are in or the stream ends, and hands the stream back whole.
 * Once the head `suffices`, a slow stream is not waited for.
 */
export async function peek(
  source: Chunks,
  wantedBytes: number,
  suffices: (head: Buffer) => boolean = () => false,
): Promise<Peeked> {
  const iterator = source[Symbol.asyncIterator]();
  let head = Buffer.alloc(0);
  let timer: NodeJS.Timeout | undefined;
  let patience: Promise<null> | undefined;
  let pending: Promise<IteratorResult<Uint8Array>> | undefined;
  try {
    while (head.length < wantedBytes) {
      if (patience === undefined && suffices(head))
        patience = new Promise((resolve) => (timer = setTimeout(resolve, PATIENCE_MS, null)));
      pending = iterator.next();
      const result = await (patience === undefined ? pending : Promise.race([pending, patience]));
      if (result === null || result.done === true) break;
      pending = undefined;
      head = Buffer.concat([head, result.value]);
    }
  } finally {
    clearTimeout(timer);
  }

  async function* whole(): Chunks {
    if (head.length > 0) yield head;
    for (
      let result = await (pending ?? iterator.next());
      result.done !== true;
      result = await iterator.next()
    )
      yield result.value;
  }
  return { head: head.subarray(0, wantedBytes), chunks: whole() };
}

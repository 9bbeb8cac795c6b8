import type { Layout } from './field.js';

/** One kind of `$BIN` block. */
export interface Block<Id extends number = number, L extends Layout = Layout> {
  readonly id: Id;
  readonly summary: string;
  /** Bytes of data between the header and the checksum, as the manual states it. */
  readonly length: number;
  /** Where the manual is silent, contradicts itself or differs from a real receiver, and what is done about it. */
  readonly caveat?: string;
  /** Built on first use, so that start-up pays for no block that the receiver does not send. */
  readonly layout: () => L;
}

export function block<const Id extends number, L extends Layout>(entry: Block<Id, L>): Block<Id, L> {
  return entry;
}

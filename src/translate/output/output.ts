import type { PgnDefinition } from '../../../pgn/index.js';
import type { Epoch } from '../../nav/epoch.js';
import type { Quantity } from '../../nav/quantity.js';
import type { NavigationState } from '../../nav/state.js';
import type { DataKind } from '../../receiver/needs.js';
import type { OutputContext } from './context.js';

/** How a PGN or a sentence is made from the navigation state. */
export interface Feed<Payload> {
  /** Any one of these makes it go out; the first is asked of the receiver at its rate. */
  readonly kinds: readonly DataKind[];
  /** These fill further fields. */
  readonly extras: readonly DataKind[];
  readonly needsExtrasAtItsRate?: boolean;
  /** Says "not available" even if the receiver has never had a fix. The others stay silent until their first value. */
  readonly reportsNoFix?: boolean;
  /** A new value of the first of these that has a value is a new message. With none, the data is lost. */
  triggers(nav: NavigationState): readonly Quantity<unknown>[];
  /** Quantities of the same epoch that are worth a short wait. */
  companions?(nav: NavigationState): readonly Quantity<unknown>[];
  /** Whether the message can be made although its trigger has a value. */
  readonly isPossible?: (context: OutputContext, nowMs: number) => boolean;
  /** `epoch` is the trigger's, or null when the data is lost. */
  readonly payload: (context: OutputContext, epoch: Epoch | null, nowMs: number) => Payload;
  readonly onSent?: (context: OutputContext, epoch: Epoch | null, nowMs: number) => void;
}

export interface Output extends Feed<Uint8Array> {
  readonly definition: PgnDefinition;
  readonly onByDefault: boolean;
}

const SID_COUNT = 253;

export function sidOf(epoch: Epoch | null): number | null {
  return epoch === null ? null : epoch.sequence % SID_COUNT;
}

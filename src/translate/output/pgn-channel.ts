import { Channel } from './channel.js';
import type { OutputContext } from './context.js';
import type { Output } from './output.js';

export type Transmit = (pgn: number, priority: number, data: Uint8Array, nowMs: number) => void;

export class PgnChannel extends Channel<Uint8Array> {
  priority: number;
  private readonly pgn: number;

  constructor(
    readonly output: Output,
    context: OutputContext,
    private readonly transmit: Transmit,
  ) {
    super(output, context);
    this.pgn = output.definition.pgn;
    this.priority = output.definition.priority;
  }

  protected deliver(data: Uint8Array, nowMs: number): void {
    this.transmit(this.pgn, this.priority, data, nowMs);
  }
}

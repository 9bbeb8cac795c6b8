import type { ServerResponse } from 'node:http';
import { Refusal } from './refusal.js';

const MAX_LISTENERS = 16;

/** Server-sent events. A browser that is behind misses some, and one that stays so is dropped by the idle time-out. */
export class EventStream {
  private readonly listeners = new Set<ServerResponse>();

  add(response: ServerResponse, first: string): void {
    if (this.listeners.size >= MAX_LISTENERS)
      throw new Refusal(503, `At most ${MAX_LISTENERS} pages may be open.`);
    this.listeners.add(response);
    response.on('close', () => this.listeners.delete(response));
    response.setHeader('Content-Type', 'text/event-stream').write(`retry: 1000\ndata: ${first}\n\n`);
  }

  /** The data is made only if someone can take it. */
  send(makeData: () => string): void {
    const ready = [...this.listeners].filter((response) => !response.writableNeedDrain);
    if (ready.length === 0) return;
    const event = Buffer.from(`data: ${makeData()}\n\n`);
    for (const response of ready) response.write(event);
  }
}

import { canIdOf } from '../../src/n2k/frame.js';
import type { Boat } from './boat.js';

export interface Fault {
  /** What the bus must see meanwhile: "not available", positions as ever, or afterwards a new claim. */
  readonly shows?: 'no-position' | 'position' | 'claim';
  readonly resumesWithinMs?: number;
  begin?(boat: Boat): void;
  /** Called every 10 ms while it lasts. */
  during?(boat: Boat, count: number): void;
  end?(boat: Boat): void;
}

function flood(pgn: number, bytes: (count: number) => number[]): Fault {
  return {
    shows: 'position',
    during({ neighbours, bridge }, count): void {
      for (let index = count * 18; index < (count + 1) * 18; index++) {
        const id = canIdOf({
          pgn,
          priority: 6,
          src: 100 + (index % 150),
          dst: pgn === 60928 ? 255 : (bridge.node.address ?? 255),
        });
        neighbours.port.send({ id, data: Uint8Array.from(bytes(index)) });
      }
    },
  };
}

function unplug(boat: Boat): void {
  boat.isCableIn = false;
  boat.take({ kind: 'receiver-down' });
}

export const FAULTS: Readonly<Record<string, Fault>> = {
  'the receiver unplugged': { shows: 'no-position', begin: unplug, end: (boat) => boat.plugIn() },
  'the receiver silent': {
    shows: 'no-position',
    begin: (boat) => (boat.isCableIn = false),
    end: (boat) => (boat.isCableIn = true),
  },
  'the receiver rebooted': { begin: ({ receiver, clock }) => receiver.reboot(clock.nowMs) },
  'the receiver back at another baud rate': {
    shows: 'no-position',
    resumesWithinMs: 30_000,
    begin: unplug,
    end: (boat) => boat.plugIn(9600),
  },
  'the fix lost': {
    shows: 'no-position',
    begin: ({ receiver }) => (receiver.fixLost = true),
    end: ({ receiver }) => (receiver.fixLost = false),
  },
  'the interface down and up': {
    shows: 'claim',
    begin: (boat) => boat.setBusUp(false),
    end: (boat) => boat.setBusUp(true),
  },
  'a queue that never drains': {
    shows: 'claim',
    begin: ({ bus }) => (bus.powered = false),
    end: ({ bus }) => (bus.powered = true),
  },
  'bus-off': {
    shows: 'claim',
    begin: (boat) => boat.take({ kind: 'controller-state', state: 'bus-off' }),
    end: (boat) => boat.take({ kind: 'controller-state', state: 'error-active' }),
  },
  'a stronger NAME at our address': {
    begin({ neighbours, bridge }): void {
      const id = canIdOf({ pgn: 60928, priority: 6, src: bridge.node.address ?? 0, dst: 255 });
      neighbours.port.send({ id, data: Uint8Array.of(1, 0, 0, 0, 0, 0, 0, 0x80) });
    },
  },
  'a flood of claims': flood(60928, (count) => [count, count >> 8, 0, 0, 0, 0, 0xf0, 0xff]),
  'a flood of requests': flood(59904, () => [0x14, 0xf0, 0x01]),
  'a flood of unfinished fast packets': flood(126208, (count) => [count << 5, 200, 1, 2, 3, 4, 5, 6]),
  'a flood of transport sessions': flood(60416, () => [16, 0xf9, 6, 255, 255, 0x00, 0xed, 0x01]),
};

const STALE_LIMIT_MS = 3000;

/** Lets a fault last for at least 4 s, and checks what the bus saw during and after it. */
export function suffer(boat: Boat, name: string, durationMs: number): void {
  const fault = FAULTS[name] as Fault;
  const { clock, lastMs } = boat;
  const beginMs = clock.nowMs;
  fault.begin?.(boat);
  for (let count = 0; count * 10 < durationMs; count++) {
    fault.during?.(boat, count);
    clock.runFor(10);
    if (count % 10 === 0) boat.checkBounds();
    if (fault.shows === 'position')
      boat.require(clock.nowMs - lastMs.position <= 200, `${name} starved position`);
    if (fault.shows === 'no-position' && clock.nowMs - beginMs === STALE_LIMIT_MS) {
      boat.require(lastMs.noPosition >= beginMs, `${name} raised no alarm`);
    }
  }
  const endMs = clock.nowMs;
  fault.end?.(boat);
  clock.runFor(fault.resumesWithinMs ?? 3000);
  boat.require(lastMs.position > endMs, `data did not resume after ${name}`);
  if (fault.shows === 'claim') boat.require(lastMs.claim >= endMs, `no claim followed ${name}`);
}

/** Sails on with a random fault every minute or two. */
export function sail(boat: Boat, seed: number, durationMs: number): void {
  let state = seed;
  const below = (limit: number): number =>
    ((state = (Math.imul(state, 1664525) + 1013904223) | 0) >>> 8) % limit;
  const names = Object.keys(FAULTS);
  for (const endMs = boat.clock.nowMs + durationMs; boat.clock.nowMs < endMs; boat.notices.length = 0) {
    boat.clock.runFor(30_000 + below(120_000));
    suffer(boat, names[below(names.length)] as string, 4000 + below(8000));
  }
}

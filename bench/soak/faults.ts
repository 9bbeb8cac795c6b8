import { BROADCAST_ADDRESS, canIdOf } from '../../src/n2k/frame.js';
import { USUAL_BYTES_PER_SECOND } from '../base-station.js';
import { longestGapMs, OLDEST_MS, RESUME_MS } from '../line/allowances.js';
import { seededRandom } from '../line/random.js';
import type { Boat } from './boat.js';
import { type Flood, FLOODS } from './floods.js';
import { sufferMixture } from './line-faults.js';
import { MIXTURES } from './mixture.js';

interface Fault {
  /** What the bus must see meanwhile: "not available", data as ever, or afterwards a new claim. */
  readonly shows?: 'alarm' | 'data' | 'claim';
  readonly resumesWithinMs?: (baud: number) => number;
  begin?(boat: Boat): void;
  /** Called every 10 ms while it lasts. */
  during?(boat: Boat, step: number): void;
  end?(boat: Boat): void;
}

function flooding(flood: Flood): Fault {
  return {
    shows: 'data',
    during({ neighbours, bridge }, step): void {
      for (const frame of flood(step, bridge.node.address ?? BROADCAST_ADDRESS)) neighbours.port.send(frame);
    },
  };
}

function unplug(boat: Boat): void {
  boat.isCableIn = false;
  boat.take({ kind: 'receiver-down' });
}

export const FAULTS: Readonly<Record<string, Fault>> = {
  'the receiver unplugged': { shows: 'alarm', begin: unplug, end: (boat) => boat.plugIn() },
  'the receiver silent': {
    shows: 'alarm',
    begin: (boat) => (boat.isCableIn = false),
    end: (boat) => (boat.isCableIn = true),
  },
  'the receiver rebooted': { begin: ({ receiver, clock }) => receiver.reboot(clock.nowMs) },
  'the receiver rebooted, unable to hear us': {
    resumesWithinMs: RESUME_MS.deafness,
    begin({ receiver, clock }): void {
      receiver.mute = true;
      receiver.reboot(clock.nowMs);
    },
    end: ({ receiver }) => (receiver.mute = false),
  },
  'the receiver swapped': { resumesWithinMs: RESUME_MS.newReceiver, begin: (boat) => boat.swapReceiver() },
  'the port overloaded by somebody else': {
    resumesWithinMs: RESUME_MS.overload,
    begin: ({ receiver, clock }) =>
      receiver.write(Buffer.from('$JASC,GPGSV,10\r\n$JASC,GPGLL,10\r\n'), clock.nowMs),
  },
  'the receiver back at another baud rate': {
    shows: 'alarm',
    resumesWithinMs: RESUME_MS.newBaud,
    begin: unplug,
    end: (boat) => boat.plugIn(9600),
  },
  'the fix lost': {
    shows: 'alarm',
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
    begin: (boat) => boat.setBusOff(true),
    end: (boat) => boat.setBusOff(false),
  },
  'a stronger NAME at our address': {
    begin({ neighbours, bridge }): void {
      const id = canIdOf({ pgn: 60928, priority: 6, src: bridge.node.address ?? 0, dst: 255 });
      neighbours.port.send({ id, data: Uint8Array.of(1, 0, 0, 0, 0, 0, 0, 0x80) });
    },
  },
  ...Object.fromEntries(Object.entries(FLOODS).map(([name, flood]) => [name, flooding(flood)])),
};

export const CORRECTION_FAULTS: Readonly<Record<string, Fault>> = {
  'the corrections lost': {
    shows: 'data',
    begin: ({ base }) => (base.isOn = false),
    end: ({ base }) => (base.isOn = true),
  },
  'more corrections than the port carries': {
    shows: 'data',
    begin: ({ base }) => (base.bytesPerSecond = 4000),
    end: ({ base }) => (base.bytesPerSecond = USUAL_BYTES_PER_SECOND),
  },
  'a command among the corrections': {
    shows: 'data',
    // If this were obeyed, the judge would see a wrong heading.
    during: ({ base }) => (base.smuggled = '\r\n$JATT,HBIAS,45\r\n'),
  },
};

/** Lets a fault last for at least 4 s, and checks what the bus saw during and after it. */
export function suffer(boat: Boat, name: string, durationMs: number): void {
  const fault = (FAULTS[name] ?? CORRECTION_FAULTS[name]) as Fault;
  const { clock, judge } = boat;
  const beginMs = clock.nowMs;
  fault.begin?.(boat);
  for (let step = 0; step * 10 < durationMs; step++) {
    fault.during?.(boat, step);
    clock.runFor(10);
    if (step % 10 === 0) boat.checkBounds();
    for (const { quantity, valueMs, noValueMs } of judge.sightings) {
      if (fault.shows === 'data' && clock.nowMs - valueMs > longestGapMs(boat.baud))
        judge.fail(`${name} starved ${quantity}`);
      if (fault.shows === 'alarm' && clock.nowMs - beginMs >= OLDEST_MS && noValueMs < beginMs)
        judge.fail(`${name} raised no alarm for ${quantity}`);
    }
  }
  const endMs = clock.nowMs;
  fault.end?.(boat);
  clock.runFor(Math.floor((fault.resumesWithinMs ?? RESUME_MS.outage)(boat.baud)));
  for (const { quantity, valueMs } of judge.sightings)
    if (valueMs <= endMs) judge.fail(`${quantity} did not resume after ${name}`);
  if (fault.shows === 'claim' && judge.lastClaimMs < endMs) judge.fail(`no claim followed ${name}`);
}

/** Sails on with a fault every minute or two: each in its turn, for a random time. */
export function sail(boat: Boat, seed: number, durationMs: number, { withMixtures = false } = {}): void {
  const below = seededRandom(seed);
  const names = Object.keys({
    ...FAULTS,
    ...(boat.serving && CORRECTION_FAULTS),
    ...(withMixtures && MIXTURES),
  });
  let turn = below(names.length);
  for (const endMs = boat.clock.nowMs + durationMs; boat.clock.nowMs < endMs; boat.notices.length = 0) {
    boat.clock.runFor(30_000 + below(120_000));
    const name = names[turn++ % names.length] as string;
    if (name in MIXTURES) sufferMixture(boat, name as keyof typeof MIXTURES, 10_000 + below(50_000), below);
    else suffer(boat, name, 4000 + below(8000));
  }
}

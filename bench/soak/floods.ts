import { BROADCAST_ADDRESS, type CanFrame, canIdOf } from '../../src/n2k/frame.js';

/** What a full bus carries in 10 ms. */
const FRAMES_PER_STEP = 18;

/** The frames of one step of 10 ms, aimed at the node at `address`. */
export type Flood = (step: number, address: number) => CanFrame[];

function flood(pgn: number, bytes: (count: number) => number[]): Flood {
  return (step, address) =>
    Array.from({ length: FRAMES_PER_STEP }, (_, index) => {
      const count = step * FRAMES_PER_STEP + index;
      const src = 100 + (count % 150);
      // A claim for the node's own address demands an answer.
      const route =
        pgn === 60928 ? { src: index === 0 ? address : src, dst: BROADCAST_ADDRESS } : { src, dst: address };
      return { id: canIdOf({ pgn, priority: 6, ...route }), data: Uint8Array.from(bytes(count)) };
    });
}

/** Each fills the bus, from 150 senders. */
export const FLOODS: Readonly<Record<string, Flood>> = {
  'a flood of claims': flood(60928, (count) => [count, count >> 8, 0, 0, 0, 0, 0xf0, 0xff]),
  'a flood of requests': flood(59904, () => [0x14, 0xf0, 0x01]),
  'a flood of unfinished fast packets': flood(126208, (count) => [count << 5, 200, 1, 2, 3, 4, 5, 6]),
  'a flood of transport sessions': flood(60416, () => [16, 0xf9, 6, 255, 255, 0x00, 0xed, 0x01]),
};

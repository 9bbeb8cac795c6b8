// What the SBAS satellites broadcast.
import { block } from './block.js';
import { i16, i32, spare, u16, u32 } from './field.js';
import { broadcastBits, secondsOfWeek } from './quantities.js';

const BIN80 = block({
  id: 80,
  summary: 'One SBAS message',
  length: 40,
  layout: () => ({
    prn: u16(0),
    spare: spare(2, 2),
    timeOfWeekSeconds: secondsOfWeek(u32(4)),
    preamble: u32(8).bits(24, 8).note('0x53, 0x9A and 0xC6 in turn.'),
    messageType: u32(8).bits(18, 6),
    message: broadcastBits(8, 8).note('All 250 bits with their CRC, in hex, padded at the end.'),
  }),
});

const BIN93 = block({
  id: 93,
  summary: 'SBAS ephemeris, in Earth-fixed coordinates',
  length: 56,
  caveat:
    'The text says 45 bytes, and the table calls the week a spare and the clock terms unsigned. ' +
    'A real receiver agrees with the C structure, which is followed.',
  layout: () => ({
    prn: u16(0),
    gpsWeek: u16(2),
    receivedTimeOfWeekSeconds: u32(4),
    iode: u16(8),
    uraIndex: u16(10),
    referenceTimeOfWeekSeconds: i32(12),
    xM: i32(16).over(12.5),
    yM: i32(20).over(12.5),
    zM: i32(24).over(2.5),
    velocityXMps: i32(28).over(1600),
    velocityYMps: i32(32).over(1600),
    velocityZMps: i32(36).over(250),
    accelerationXMps2: i32(40).over(80_000),
    accelerationYMps2: i32(44).over(80_000),
    accelerationZMps2: i32(48).over(16_000),
    clockOffsetSeconds: i16(52).timesTwoTo(-31),
    clockDriftSps: i16(54).timesTwoTo(-40),
  }),
});

export const SBAS_BLOCKS = [BIN80, BIN93] as const;

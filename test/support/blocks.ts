import { binaryFrame } from './bytes.js';

/** Bin1, by the offsets in the manual. Week 2318 began on 2024-06-09; GPS time then led UTC by 18 s. */
export function bin1(
  timeOfWeek: number,
  { week = 2318, latitudeDeg = 54.5, navMode = 2, northMps = 3, eastMps = -4 } = {},
) {
  const data = Buffer.alloc(52);
  data.writeUInt8(11, 1);
  data.writeUInt16LE(week, 2);
  data.writeDoubleLE(timeOfWeek, 4);
  data.writeDoubleLE(latitudeDeg, 12);
  data.writeDoubleLE(10.25, 20);
  data.writeFloatLE(52.5, 28);
  data.writeFloatLE(northMps, 32);
  data.writeFloatLE(eastMps, 36);
  data.writeUInt16LE(navMode, 48);
  return binaryFrame(1, data);
}

/** The time of week in that week of a UTC time of day on Saturday 2024-06-15. */
export const saturday = (utcSeconds: number) => 6 * 86_400 + utcSeconds + 18;

export function bin2({ used = 0, leapSeconds = 18 } = {}) {
  const data = Buffer.alloc(16);
  data.writeUInt32LE(used, 0);
  data.writeUInt32LE(used, 4);
  data.writeUInt16LE(leapSeconds, 8);
  data.writeUInt16LE(9, 10);
  data.writeUInt16LE(12, 12);
  return binaryFrame(2, data);
}

export function bin3(timeOfWeek: number, { attitudeStatus = 0x111, latitudeDeg = -33.5 } = {}) {
  const data = Buffer.alloc(116);
  data.writeDoubleLE(timeOfWeek, 0);
  data.writeUInt16LE(2318, 8);
  data.writeUInt16LE(10, 12);
  data.writeUInt8(6, 14);
  data.writeDoubleLE(latitudeDeg, 16);
  data.writeDoubleLE(-70.25, 24);
  // Height, speed, climb, course, heading, pitch, roll
  [20, 2.5, 0, 180, 270, 3, -6].forEach((value, index) => data.writeFloatLE(value, 32 + 4 * index));
  data.writeUInt16LE(attitudeStatus, 62);
  // Horizontal and vertical RMS; HDOP, VDOP, TDOP; covariances NN, NE, NU, EE, EU, UU
  [3, 2, 0.6, 0.8, 0.5, 5, 4, 0, 5, 0, 4].forEach((value, index) => data.writeFloatLE(value, 72 + 4 * index));
  return binaryFrame(3, data);
}

export const FACTORY_BAUD = 19_200;

/** A start bit, eight data bits and a stop bit. */
const BITS_PER_BYTE = 10;

/** Null stands for a link whose bandwidth is no concern. */
export function bytesPerSecond(baud: number | null): number {
  return baud === null ? Infinity : baud / BITS_PER_BYTE;
}

export function transferMs(bytes: number, baud: number | null): number {
  return (bytes * 1000) / bytesPerSecond(baud);
}

/** Bytes from hex digits; spaces are ignored. */
export const fromHex = (hex: string) => new Uint8Array(Buffer.from(hex.replaceAll(' ', ''), 'hex'));

export const toHex = (bytes: Uint8Array) => Buffer.from(bytes).toString('hex').toUpperCase();

/** A whole NMEA 0183 line from the text between `$` and `*`. */
export function sentence(body: string) {
  const checksum = Buffer.from(body, 'latin1').reduce((sum, byte) => sum ^ byte, 0);
  return `$${body}*${toHex(Uint8Array.of(checksum))}\r\n`;
}

/** A whole `$BIN` frame around a block's data. */
export function binaryFrame(id: number, data: Uint8Array) {
  const frame = Buffer.alloc(data.length + 12);
  frame.write('$BIN');
  frame.writeUInt16LE(id, 4);
  frame.writeUInt16LE(data.length, 6);
  frame.set(data, 8);
  frame.writeUInt16LE(data.reduce((sum, byte) => sum + byte, 0) & 0xffff, 8 + data.length);
  frame.write('\r\n', 10 + data.length);
  return frame;
}

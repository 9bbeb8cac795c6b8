const HEX_DIGITS = '0123456789ABCDEF';
/** Room for every message at once, several times over. */
const CAPACITY = 16_384;

/** Collects the messages of one moment into one run of bytes. */
export class OutputBuffer {
  length = 0;
  private readonly bytes = new Uint8Array(CAPACITY);
  private readonly view = new DataView(this.bytes.buffer);

  line(text: string): void {
    this.text(text);
    this.text('\r\n');
  }

  /** Takes the text between `$` and `*`. */
  sentence(body: string): void {
    this.text('$');
    const checksum = this.text(body);
    this.bytes[this.length++] = 0x2a;
    this.bytes[this.length++] = HEX_DIGITS.charCodeAt(checksum >> 4);
    this.bytes[this.length++] = HEX_DIGITS.charCodeAt(checksum & 15);
    this.text('\r\n');
  }

  /** Frames what `writeData` writes with the methods below as a `$BIN` block. */
  block(id: number, writeData: () => void): void {
    this.text('$BIN');
    this.u16(id).u16(0);
    const start = this.length;
    writeData();
    this.view.setUint16(start - 2, this.length - start, true);
    this.u16(this.bytes.subarray(start, this.length).reduce((sum, byte) => sum + byte, 0));
    this.text('\r\n');
  }

  // Negative whole numbers come out in two's complement.
  u8(value: number): this {
    this.bytes[this.length++] = value;
    return this;
  }

  u16(value: number): this {
    return this.u8(value).u8(value >> 8);
  }

  u32(value: number): this {
    return this.u16(value).u16(value >> 16);
  }

  f32(value: number): this {
    this.view.setFloat32(this.length, value, true);
    this.length += 4;
    return this;
  }

  f64(value: number): this {
    this.view.setFloat64(this.length, value, true);
    this.length += 8;
    return this;
  }

  take(): Uint8Array {
    // Pooled memory costs far less than a typed array of its own for each epoch.
    const taken = Buffer.allocUnsafe(this.length);
    taken.set(this.bytes.subarray(0, this.length));
    this.length = 0;
    return taken;
  }

  /** Returns the exclusive or of the characters. */
  private text(text: string): number {
    const { bytes, length } = this;
    let checksum = 0;
    for (let index = 0; index < text.length; index++)
      checksum ^= bytes[length + index] = text.charCodeAt(index);
    this.length += text.length;
    return checksum;
  }
}

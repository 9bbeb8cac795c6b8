import { asciiText, COMMA, hasTextAt, hexPair } from '../../support/ascii.js';
import type { Fault } from '../framing/discard.js';
import { COMMAND_LETTER, sentenceChecksum } from '../framing/frames.js';
import type { ReceiverMessage } from '../message.js';
import { FieldReader } from './field-reader.js';
import { NMEA_SENTENCES, type SentenceMessage } from './index.js';
import { SentenceShape } from './sentence-shape.js';

export interface Rejection {
  readonly type: 'rejection';
  readonly cause: Fault;
  readonly detail: string;
}

/** One table entry as one talker sends it. */
interface Form {
  readonly read: (field: FieldReader) => SentenceMessage | null;
  readonly talker: string;
  /** The fields between the address and the data, with their leading comma, as in `,HPR`. */
  readonly subtype: string;
  readonly shape: SentenceShape;
  /** Above 0 while it is expected to carry a checksum; each sentence without one counts it down. */
  checksumsExpected: number;
}

const MOST_ADDRESSES = 256;
/** No address in the table is longer, so each packs into a small integer. */
const LONGEST_KNOWN_ADDRESS = 5;
/** After this many in a row, a sentence is taken to have stopped carrying checksums. */
const UNCHECKED_TO_FORGET = 3;
/** RD1 has three characters too, but no talker. */
const STANDARD_TYPE = /^[A-Z]{3}$/;
const NO_FORMS: readonly Form[] = [];

/**
 * Shows V8 that each field of a message may be null or a number. Otherwise it changes how it stores them when a
 * fraction follows a whole number, and throws away all the optimised code that has seen such a message.
 */
function settleShape(read: Form['read']): void {
  const noFields = new FieldReader(new Uint8Array());
  noFields.open('', 0, 1, 0);
  const message = (read(noFields) ?? {}) as Record<string, unknown>;
  for (const name in message) if (message[name] === null) message[name] = 0;
}

function formsOf(address: string, bytes: Uint8Array): Form[] {
  const isStandard = address.length === 5 && !address.startsWith('P');
  return NMEA_SENTENCES.flatMap((definition) => {
    const [name, ...words] = (definition.prefix ?? definition.type).split(',');
    const hasTalker = STANDARD_TYPE.test(definition.type);
    if (hasTalker ? !isStandard || name !== address.slice(2) : name !== address) return [];
    settleShape(definition.read);
    return {
      read: definition.read,
      talker: address.slice(0, 2),
      subtype: words.map((word) => `,${word}`).join(''),
      shape: new SentenceShape(bytes, words.length + definition.fewestFields, definition.groupFields ?? 0),
      checksumsExpected: 0,
    };
  });
}

/** Turns a framed sentence into a message, and judges whether one without a checksum is whole. */
export class SentenceDecoder {
  private readonly reader: FieldReader;
  private readonly formsByAddress = new Map<number, readonly Form[]>();
  private sawUnchecked = false;
  // The selected sentence.
  private forms = NO_FORMS;
  private form: Form | undefined;
  private start = 0;
  private addressEnd = 0;
  private end = 0;
  private fieldCount = 0;

  constructor(private readonly bytes: Uint8Array) {
    this.reader = new FieldReader(bytes);
  }

  /** Looks up the text between `$` and the checksum, and says whether it has fewer fields than usual. */
  select(start: number, addressEnd: number, end: number, fieldCount: number): 'short' | 'full' {
    this.start = start;
    this.addressEnd = addressEnd;
    this.end = end;
    this.fieldCount = fieldCount;
    this.forms = this.lookUp();
    this.form = this.nextForm(0);
    return this.form !== undefined && fieldCount < this.form.shape.fewestFields ? 'short' : 'full';
  }

  decodeChecked(): ReceiverMessage | Rejection {
    const { form } = this;
    if (form !== undefined) {
      form.shape.remember(this.fieldCount, this.end);
      form.checksumsExpected = UNCHECKED_TO_FORGET;
    }
    return this.decode();
  }

  /** `lineEnded` is false where the input stops right after the sentence. */
  decodeUnchecked(lineEnded: boolean): ReceiverMessage | Rejection {
    const { form, fieldCount, end } = this;
    if (form === undefined) {
      const isWhole = fieldCount > 0 || this.bytes[this.start] === COMMAND_LETTER;
      return lineEnded && isWhole ? this.decode() : this.reject('cut');
    }
    const { shape } = form;
    const expectsChecksum = form.checksumsExpected > 0;
    if (expectsChecksum) form.checksumsExpected--;
    if (fieldCount < shape.fewestFields) return this.reject('cut');
    if (!lineEnded && (expectsChecksum || !shape.matches(fieldCount, end))) return this.reject('cut');
    if ((expectsChecksum || !this.sawUnchecked) && this.endsInOwnChecksum())
      return this.reject('missing-checksum');
    if (expectsChecksum && !shape.matches(fieldCount, end)) return this.reject('missing-checksum');
    shape.remember(fieldCount, end);
    this.sawUnchecked = true;
    return this.decode();
  }

  private decode(): ReceiverMessage | Rejection {
    const { reader, bytes, start } = this;
    for (let form = this.form; form !== undefined; form = this.nextForm(this.forms.indexOf(form) + 1)) {
      reader.open(form.talker, start, this.addressEnd + form.subtype.length + 1, this.end);
      const message = form.read(reader);
      if (message === null) continue;
      if (reader.fault === null) return message;
      return { type: 'rejection', cause: 'bad-value', detail: `${message.type}: ${reader.fault}` };
    }
    const address = asciiText(bytes, start, this.addressEnd);
    return { type: 'unknown-sentence', address, text: asciiText(bytes, start, this.end) };
  }

  private lookUp(): readonly Form[] {
    const { bytes, start, addressEnd } = this;
    if (addressEnd - start > LONGEST_KNOWN_ADDRESS) return NO_FORMS;
    let key = 0;
    for (let at = start; at < addressEnd; at++) key = (key << 6) | (bytes[at]! & 0x3f);
    let forms = this.formsByAddress.get(key);
    if (forms === undefined) {
      if (this.formsByAddress.size >= MOST_ADDRESSES) this.formsByAddress.clear();
      forms = formsOf(asciiText(bytes, start, addressEnd), bytes);
      this.formsByAddress.set(key, forms);
    }
    return forms;
  }

  private nextForm(from: number): Form | undefined {
    const { forms, bytes, addressEnd, end } = this;
    for (let index = from; index < forms.length; index++) {
      const form = forms[index]!;
      const subtypeEnd = addressEnd + form.subtype.length;
      const endsField = subtypeEnd === end || (subtypeEnd < end && bytes[subtypeEnd] === COMMA);
      if (endsField && hasTextAt(bytes, addressEnd, form.subtype)) return form;
    }
    return undefined;
  }

  /** True when the `*` was lost or damaged, which leaves the checksum's digits in the last field. */
  private endsInOwnChecksum(): boolean {
    const { bytes, start, end } = this;
    const stated = hexPair(bytes, end - 2);
    const sum = sentenceChecksum(bytes, start, end - 3);
    return stated === sum || stated === (sum ^ bytes[end - 3]!);
  }

  private reject(cause: Fault): Rejection {
    return { type: 'rejection', cause, detail: asciiText(this.bytes, this.start, this.addressEnd) };
  }
}

import type { ReceiverMessage } from '../receiver/message.js';

/** Far above any receiver's talkers and pages for one message type; further ones share the last entry. */
const MOST_PER_TYPE = 128;

const NO_ENTRIES = [] as const;

interface Entry<Value> {
  readonly talker: string;
  readonly part: number;
  readonly value: Value;
}

/** Keeps one value for each type of message, talker and part. */
export class SourceTable<Value> {
  private readonly byType = new Map<string, Entry<Value>[]>();

  constructor(private readonly create: (message: ReceiverMessage, talker: string) => Value) {}

  get(message: ReceiverMessage, part: number = 0): Value {
    const talker = (message as { talker?: string }).talker ?? '';
    const entries = this.byType.get(message.type) ?? NO_ENTRIES;
    for (let index = 0; index < entries.length; index++) {
      const entry = entries[index] as Entry<Value>;
      if (entry.talker === talker && entry.part === part) return entry.value;
    }
    return this.add(message, talker, part);
  }

  private add(message: ReceiverMessage, talker: string, part: number): Value {
    const entries = this.byType.get(message.type) ?? [];
    this.byType.set(message.type, entries);
    if (entries.length < MOST_PER_TYPE) entries.push({ talker, part, value: this.create(message, talker) });
    return (entries.at(-1) as Entry<Value>).value;
  }
}

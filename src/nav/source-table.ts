import type { ReceiverMessage } from '../receiver/message.js';

/** Far above any receiver's talkers and pages for one message type; further ones share the last entry. */
const MOST_PER_TYPE = 128;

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
    let entries = this.byType.get(message.type);
    if (entries === undefined) this.byType.set(message.type, (entries = []));
    for (const entry of entries) if (entry.talker === talker && entry.part === part) return entry.value;
    if (entries.length < MOST_PER_TYPE) entries.push({ talker, part, value: this.create(message, talker) });
    return (entries.at(-1) as Entry<Value>).value;
  }
}

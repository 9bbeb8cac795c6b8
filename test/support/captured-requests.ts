import { readFileSync } from 'node:fs';
import { acknowledges } from './bus-tool.js';
import { fromHex } from './bytes.js';
import { canboatFields } from './canboat.js';
import { capturePath } from './needs.js';

/** The ISO requests and group functions of a canboat recording, turned towards one address. */
export function capturedRequests(name: string, address: number) {
  return readFileSync(capturePath(`bus/canboat/${name}`), 'latin1')
    .split('\n')
    .map((line) => line.trim().split(','))
    .filter(([, , pgn]) => pgn === '59904' || pgn === '126208')
    .map(([, priority, pgn, src, dst, , ...bytes]) => ({
      pgn: Number(pgn),
      priority: Number(priority),
      // A recorded sender must not be mistaken for a rival for the address.
      src: Number(src) === address ? address + 1 : Number(src),
      dst: dst === '255' ? 255 : address,
      data: fromHex(bytes.join('')),
    }));
}

const OURS = [60928, 126996, 126998, 129538];

/** What must answer a captured message, worked out from its bytes alone. */
export function expectedAnswers({ pgn, src, dst, data }) {
  const wanted = Buffer.from(data).readUIntLE(pgn === 59904 ? 0 : 1, 3);
  if (pgn === 126208 && data[0] === 2) return [];
  if (wanted === 127251 || wanted === 130578) return [`to ${src} ${wanted}: 0, 0 []`];
  if (wanted === 126998 && pgn === 126208) return [`to ${src} 126998: 0, 0 [0]`, 'to 255 126998'];
  if (OURS.includes(wanted)) return [`to 255 ${wanted}`];
  if (dst === 255) return [];
  if (pgn === 59904) return [`to ${src} NAK ${wanted}`];
  const pairCount = data[data[0] === 0 ? 10 : 5];
  return [`to ${src} ${wanted}: 1, 0 [${Array(pairCount).fill(5).join(' ')}]`];
}

function describeAnswer(message) {
  if (message.pgn === 126208) return `to ${message.dst} ${acknowledges([message])[0]}`;
  const fields = canboatFields(message);
  return `to ${message.dst} ${message.pgn === 59392 ? `${fields.control} ${fields.pgn}` : message.pgn}`;
}

/** The messages that are not sent on a schedule, in the words of `expectedAnswers`. */
export const describeAnswers = (messages) =>
  messages
    .filter(({ pgn }) => pgn === 129538 || (pgn < 127000 && pgn !== 126992 && pgn !== 126993))
    .map(describeAnswer);

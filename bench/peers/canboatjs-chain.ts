// The least that canboatjs can do to turn candump lines into canboat lines: it joins no packet and decodes no field.
import { readFileSync, writeSync } from 'node:fs';
import { encodeActisense, parseN2kString } from '@canboat/canboatjs';

interface Frame {
  readonly pgn: number;
  readonly prio: number;
  readonly src: number;
  readonly dst: number;
  readonly data: Buffer;
}

const lines: string[] = [];

function flush(): void {
  writeSync(1, `${lines.splice(0).join('\n')}\n`);
}

for (const line of readFileSync(process.argv[2] ?? 0, 'latin1').split('\n')) {
  if (line !== '') lines.push(encodeActisense(parseN2kString(line) as Frame));
  if (lines.length > 5000) flush();
}
flush();

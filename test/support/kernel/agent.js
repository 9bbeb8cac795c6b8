// Runs in the guest: carries out requests from the host's test, one JSON object per line on a console.
import { Buffer } from 'node:buffer';
import { spawn } from 'node:child_process';
import { writeSync } from 'node:fs';
import { createRequire } from 'node:module';
import process from 'node:process';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';

const TO_HOST = 3;
const children = new Map();

function tell(event) {
  const line = Buffer.from(`${JSON.stringify(event)}\n`);
  for (let done = 0; done < line.length;) done += writeSync(TO_HOST, line, done);
}

const actions = {
  start({ id, argv: [command, ...args], env }) {
    const child = spawn(command, args, { env: { ...process.env, ...env }, detached: true });
    children.set(id, child);
    for (const stream of ['stdout', 'stderr'])
      child[stream].on('data', (bytes) => tell({ id, stream, base64: bytes.toString('base64') }));
    child.stdin.on('error', () => {});
    child.on('error', (error) =>
      tell({ id, stream: 'stderr', base64: Buffer.from(error.message).toString('base64') }),
    );
    child.on('close', (status) => (children.delete(id), tell({ id, status })));
  },
  write: ({ id, base64 }) => children.get(id)?.stdin.write(Buffer.from(base64, 'base64')),
  kill({ id, signal }) {
    try {
      process.kill(-children.get(id).pid, signal);
    } catch {
      // It has ended already.
    }
  },
  // One `cansend` per frame would be too slow for a fast packet.
  async sendFrames({ id, name, frames }) {
    const { RawChannel } = createRequire(import.meta.url)('socketcan/build/Release/can.node');
    let status = 0;
    try {
      const channel = new RawChannel(name, false, 1, true);
      for (const frame of frames) {
        const message = { id: frame.id, ext: true, data: Buffer.from(frame.data) };
        for (let tries = 0; channel.send(message) < 0; tries++) {
          if (tries === 1000) throw new Error('refused');
          await sleep(1);
        }
      }
    } catch {
      status = 1;
    }
    tell({ id, status });
  },
  powerOff: () => process.exit(),
};

process.stdin.setRawMode(true).on('data', (bytes) => tell({ bytesRead: bytes.length }));
createInterface({ input: process.stdin })
  .on('line', (line) => {
    const request = JSON.parse(line);
    actions[request.action](request);
  })
  .on('close', actions.powerOff);
tell({ id: 0, status: 0 });

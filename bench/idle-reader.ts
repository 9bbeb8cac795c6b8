// Does nothing but note how long each write took to reach it: the part of the latency that is the host's.
import { connect } from 'node:net';
import { hostMs } from './live.js';

const delaysMs: number[] = [];
connect(Number(process.argv[2]), '127.0.0.1')
  .on('data', (bytes) => delaysMs.push(hostMs() - bytes.readDoubleLE()))
  .on('end', () => console.log(JSON.stringify(delaysMs)));

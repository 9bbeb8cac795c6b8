import { describe, expect, it } from 'vitest';
import { BackOff } from '../../../src/links/corrections/correction-link.js';
import { readReply, sniff } from '../../../src/links/corrections/ntrip-reply.js';
import { nearestTo, readSourceTable, similarNames } from '../../../src/links/corrections/source-table.js';

async function* chunksOf(...texts: string[]) {
  for (const text of texts) if (text !== '') yield Buffer.from(text, 'latin1');
}

async function understood(...texts: string[]) {
  const head = await readReply(chunksOf(...texts));
  const reply = head.kind === 'stream' ? await sniff(head.body) : head;
  if (!('body' in reply)) return reply;
  let text = '';
  for await (const piece of reply.body) text += piece.toString('latin1');
  return { [reply.kind]: text };
}

const OK = 'HTTP/1.1 200 OK\r\n';
const DATA = '\xd3\x00\r\n\r\n0\r\nab';

describe('replies', () => {
  it.each([
    [`ICY 200 OK\r\n${DATA}`, { stream: DATA }],
    [`${OK}Content-Type: gnss/data\r\n\r\n${DATA}`, { stream: DATA }],
    [
      `${OK}transfer-encoding: Chunked\r\n\r\n1;x=y\r\n\xd3\r\nA\r\n${DATA.slice(1)}\r\n0\r\n\r\nmore`,
      { stream: DATA },
    ],
    [`${OK}Content-Type: gnss/sourcetable\r\n\r\nx`, { table: 'x' }],
    [`${OK}Content-Type: text/plain\r\n\r\nSTR;A`, { table: 'STR;A' }],
    ['SOURCETABLE 200 OK\r\nSTR;A', { table: 'STR;A' }],
    ['HTTP/1.0 401 Unauthorized\r\n', { kind: 'status', status: 401 }],
    ['ERROR - Bad Password\r\n', { kind: 'status', status: 401 }],
    ['HTTP/1.1 302 Found\nLocation: http://a:1/B\n\n', { kind: 'redirect', location: 'http://a:1/B' }],
  ])('reads %j, wherever it is cut', async (text, meaning) => {
    for (let cut = 0; cut < text.length; cut++)
      expect(await understood(text.slice(0, cut), text.slice(cut))).toEqual(meaning);
  });

  it('skips the headers that some casters put after ICY', async () => {
    expect(await understood(`ICY 200 OK\r\nServer: x\r\n\r\n${DATA}`)).toEqual({ stream: DATA });
  });

  it.each([
    ['another protocol', 'SSH-2.0-OpenSSH\r\n'],
    ['bare data', '\xd3'.repeat(5000)],
    ["a marina's login page", `${OK}Content-Type: text/html\r\n\r\n`],
    ['a page without a type', `${OK}\r\n<!DOCTYPE html>`],
    ['endless headers', OK + 'A: b\r\n'.repeat(200)],
    ['a broken chunk', `${OK}Transfer-Encoding: chunked\r\n\r\nxyz\r\n`],
  ])('refuses %s', (_, text) => expect(understood(text)).rejects.toThrow('not-a-caster'));
});

it('reads a source table, and finds mountpoints by name and by place', async () => {
  const line = (name: string, place: string, gga: number) =>
    `STR;${name};"a;b";RTCM 3;;2;GPS;NET;DEU;${place};${gga};0\r\n`;
  const text =
    `CAS;x;2101\r\n${line('KIEL0', '55.00;10.00', 0)}${line('VRS', '0.00;0.00', 1)}${line('WEST', '54.00;350.00', 0)}` +
    `${line('\x1b[2J', '54;10', 0)}STR;SHORT\r\nENDSOURCETABLE\r\n`;
  const table = await readSourceTable(chunksOf(text.slice(0, 50), text.slice(50)));
  expect(table.map(({ name, wantsPosition }) => `${name} ${wantsPosition}`)).toEqual([
    'KIEL0 false',
    'VRS true',
    'WEST false',
    'SHORT false',
  ]);
  expect(await similarNames(table, 'kiel')).toEqual(['KIEL0']);
  // One degree of latitude, and 2 × 6371 × asin(cos 54° × sin 10°)
  expect(await nearestTo(table, { latitudeDeg: 54, longitudeDeg: 10 })).toEqual([
    { name: 'KIEL0', distanceKm: 111 },
    { name: 'WEST', distanceKm: 1303 },
  ]);
});

it('backs off for minutes after a refusal, and starts afresh only after data that lasted', () => {
  const backOff = new BackOff(60_000);
  const seconds = (cause: 'password' | 'closed', ...flowedMs: number[]) =>
    flowedMs.map((ms) => backOff.after({ cause }, ms) / 1000);
  expect(seconds('password', 0, 0, 0, 0, 0)).toEqual([300, 600, 1200, 1800, 1800]);
  expect(seconds('closed', 0, 0, 0, 2000, 0, 0, 0, 60_000)).toEqual([1, 2, 4, 8, 16, 32, 60, 1]);
  expect(seconds('password', 0, 0)).toEqual([30, 60]);
});

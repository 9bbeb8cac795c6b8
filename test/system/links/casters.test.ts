import { writeFileSync } from 'node:fs';
import { createServer as createHttpServer } from 'node:http';
import { createServer, type Socket } from 'node:net';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Caster, type CasterOptions } from '../../../src/links/corrections/caster.js';
import { CorrectionLink } from '../../../src/links/corrections/correction-link.js';
import { radioSource, tcpSource } from '../../../src/links/corrections/plain-sources.js';
import type { Source } from '../../../src/links/corrections/source.js';
import { type NtripSpec, parseCorrectionsSpec } from '../../../src/links/corrections/spec.js';
import type { CorrectionLinkState } from '../../../src/receiver/corrections/link-state.js';
import { listen, scriptedCaster, sourceTable, tableLine } from '../../support/caster.js';
import { describeWith } from '../../support/needs.js';
import { eventually, scratchDirectory } from '../../support/program.js';
import { createPty, socat } from '../../support/pty.js';

const GGA = '$GPGGA,here\r\n';
const STREAM = 'ICY 200 OK\r\ncorrections';

function watch(source: Source) {
  const seen = { data: '', states: [] as CorrectionLinkState[] };
  const link = new CorrectionLink(source, {
    onData: (bytes) => (seen.data += Buffer.from(bytes).toString()),
    onState: (state) => seen.states.push(state),
  });
  onTestFinished(() => link.close());
  const fails = (failure: object, more = {}) =>
    eventually(() => expect(seen.states).toContainEqual(expect.objectContaining({ failure, ...more })));
  return { seen, fails, gets: (text: string) => eventually(() => expect(seen.data).toContain(text)) };
}

function client(port: number, options: Partial<CasterOptions> = {}, account = 'me:pw') {
  const fix = { exists: true };
  const boat = {
    position: () => (fix.exists ? { latitudeDeg: 54.55, longitudeDeg: 10.35 } : null),
    gga: () => (fix.exists ? GGA : null),
  };
  const spec = parseCorrectionsSpec(`ntrip://${account}@127.0.0.1:${port}/KIEL`) as NtripSpec;
  return { fix, ...watch(new Caster(spec, { passwordFile: null, sendPosition: null, boat, ...options })) };
}

const withTable = (table: string, answer: (socket: Socket) => unknown) =>
  scriptedCaster((path, socket) => (path === '/' ? socket.end(table) : answer(socket)));

it("takes a chunked stream of version 2 from Node's own HTTP server, with a password from a file", async () => {
  const passwordFile = join(scratchDirectory(), 'password');
  writeFileSync(passwordFile, '\ufeffpäss word\r\n');
  const headers: object[] = [];
  const port = await listen(
    createHttpServer((request, response) => {
      headers.push(request.headers);
      response.writeHead(200, { 'Content-Type': 'gnss/data' }).write('one ');
      response.write('two');
    }),
  );
  await client(port, { passwordFile }, 'me').gets('one two');
  expect(headers.at(-1)).toMatchObject({
    host: `127.0.0.1:${port}`,
    'ntrip-version': 'Ntrip/2.0',
    'user-agent': expect.stringMatching(/^NTRIP /),
    authorization: 'Basic bWU6cMOkc3Mgd29yZA==',
  });
});

it('falls back on version 1 for a caster that hangs up on version 2', async () => {
  const { port } = await scriptedCaster((_, socket, request) =>
    request.includes('HTTP/1.0') ? socket.write(STREAM) : socket.end(),
  );
  await client(port).gets('corrections');
});

describe("the boat's position", () => {
  it.each([
    ['the table asks', sourceTable(tableLine('KIEL', true)), null, true],
    ['the user asks', sourceTable(tableLine('KIEL')), true, true],
    ['nobody asks', sourceTable(tableLine('KIEL'), tableLine('VRS', true)), null, false],
    ['there is no table', 'HTTP/1.1 404 Not Found\r\n\r\n', null, false],
    ['the user forbids it', sourceTable(tableLine('KIEL', true)), false, false],
  ])('when %s', async (_, table, sendPosition, sendsPosition) => {
    let end = () => {};
    const { port, heard } = await withTable(
      table,
      (socket) => (socket.write(STREAM), (end = () => socket.end())),
    );
    const { gets, fails, seen } = client(port, { sendPosition });
    await gets('corrections');
    if (sendsPosition) await eventually(() => expect(heard.join()).toContain(GGA));
    end();
    await fails({ cause: 'closed' });
    expect([seen.states[0], heard.join().includes('GGA')]).toEqual([
      { state: 'connected', sendsPosition },
      sendsPosition,
    ]);
  });

  it('is awaited for a virtual base, which is silent until then', async () => {
    const { port } = await withTable(sourceTable(tableLine('KIEL', true)), (socket) => {
      socket.once('data', () => socket.write('corrections')).write('ICY 200 OK\r\n');
    });
    const { fix, seen, gets } = client(port);
    fix.exists = false;
    await eventually(() => expect(seen.states).toEqual([{ state: 'awaiting-position' }]));
    fix.exists = true;
    await gets('corrections');
  });
});

describe('failures', () => {
  it.each([
    ['a table in place of data', sourceTable(tableLine('KIEL0'))],
    [
      'a mislabelled one',
      `HTTP/1.1 200 OK\r\nContent-Type: text/plain\r\n\r\n${tableLine('KIEL0')}ENDSOURCETABLE\r\n`,
    ],
    ['404', 'HTTP/1.1 404 Not Found\r\n\r\n'],
  ])('%s names the nearest mountpoints, once there is a fix', async (_, reply) => {
    const { port } = await withTable(sourceTable(tableLine('KIEL0')), (socket) => socket.write(reply));
    const { fix, fails, seen } = client(port);
    fix.exists = false;
    await fails({ cause: 'mountpoint', similar: ['KIEL0'], nearest: [] }, { retryAfterMs: 300_000 });
    fix.exists = true;
    await fails({ cause: 'mountpoint', similar: ['KIEL0'], nearest: [{ name: 'KIEL0', distanceKm: 28 }] });
    expect(seen.data).toBe('');
  });

  it.each(
    [
      ['HTTP/1.0 401 me:pw\r\n', { cause: 'password' }, 300_000],
      ['HTTP/1.1 503 Busy\r\n\r\n', { cause: 'refused', status: 503 }, 1000],
      ['HTTP/1.1 302 Found\r\nLocation: /KIEL\r\n\r\n', { cause: 'redirect', host: null }, 1000],
      [`ICY 200 OK\r\n${'x'.repeat(1e6)}`, { cause: 'too-fast' }, 1000],
    ].map(
      ([reply, ...rest]) => [String(reply).slice(0, 12), reply, ...rest] as [string, string, object, number],
    ),
  )('%s', async (_, reply, failure, retryAfterMs) => {
    const { port } = await withTable(sourceTable(), (socket) => socket.write(reply));
    await client(port).fails(failure, { retryAfterMs });
  });

  it.each(['', 'ICY 200 OK\r\n', STREAM])('silence after %j', async (reply) => {
    const { port } = await scriptedCaster((_, socket) => socket.write(reply));
    await client(port, { silenceMs: 300, sendPosition: true }).fails({ cause: 'silent' });
  });

  it('a password file that is missing', () =>
    client(1, { passwordFile: join(scratchDirectory(), 'none') }, 'me').fails({
      cause: 'password-file',
      code: 'ENOENT',
    }));

  it('a redirect is followed on the same host, and the password goes to no other', async () => {
    const target = await scriptedCaster((_, socket) => socket.write(STREAM));
    const redirecting = (host: string) =>
      scriptedCaster((_, socket) =>
        socket.end(`HTTP/1.1 307 Moved\r\nLocation: http://${host}:${target.port}/NEW\r\n\r\n`),
      );
    await client((await redirecting('localhost')).port).fails({
      cause: 'redirect',
      host: `localhost:${target.port}`,
    });
    expect(target.heard).toEqual([]);
    await client((await redirecting('127.0.0.1')).port).gets('corrections');
    expect(target.heard.at(-1)).toMatch(/^GET \/NEW .*Authorization/s);
  });
});

it('a plain TCP source is connected again after it closes', async () => {
  const port = await listen(createServer((socket) => socket.end('once ')));
  await watch(tcpSource({ host: '127.0.0.1', port })).gets('once once ');
});

describeWith([socat], 'a radio', () => {
  it('is read at its rate, is never written to, and is found again after it was unplugged', async () => {
    const radio = await createPty();
    const { seen, fails } = watch(radioSource(radio.path, 9600));
    const hears = (text: string) => eventually(() => (radio.write(text), expect(seen.data).toContain(text)));
    await hears('before');
    expect(radio.baud()).toBe(9600);
    await radio.unplug();
    await fails({ cause: 'serial', text: expect.stringContaining(radio.path) });
    await radio.plug();
    await hears('after');
    expect(radio.received()).toBe('');
  });
});

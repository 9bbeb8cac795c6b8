import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createServer as createTlsServer } from 'node:tls';
import { expect, it, onTestFinished, vi } from 'vitest';
import { BaseStation } from '../../../bench/base-station.js';
import { monotonicMs, RealTimeDriver } from '../../../src/links/host-clock.js';
import { SimulatedReceiver } from '../../../src/sim/receiver/simulated-receiver.js';
import type { Status } from '../../../src/web/api.js';
import { scriptedCaster, sourceTable, tableLine } from '../../support/caster.js';
import { createNetwork, namespaces } from '../../support/namespace.js';
import { describeWith, program } from '../../support/needs.js';
import {
  eventually,
  PROGRAM,
  runArguments,
  runProgram,
  scratchDirectory,
  startProgram,
} from '../../support/program.js';
import { createPty, socat } from '../../support/pty.js';

const SECRETS = new RegExp(`hunter2|${btoa('me:hunter2').replace(/=+$/, '')}`);
const ADDRESS = 'ntrip://me:hunter2@127.0.0.1:9/KIEL';

function drive<Part extends BaseStation | SimulatedReceiver>(part: Part) {
  const driver = new RealTimeDriver(part);
  onTestFinished(() => driver.stop());
  driver.rearm();
  return driver;
}

const broadcast = (send: (frames: Buffer[]) => unknown) => drive(new BaseStation(send, 600, monotonicMs()));

it.each([
  [['--passive', '--corrections', ADDRESS], '--passive forbids'],
  [['--receiver', 'udp://127.0.0.1:9', '--corrections', ADDRESS], 'can only be read'],
  [['--corrections', 'ntrip://me:hunter2/KIEL'], 'The source of corrections is wrong'],
  [[`--correction=${ADDRESS}`], 'unknown option'],
  [['--receiver', ADDRESS], 'is not a receiver'],
])('refuses %j, and shows no password', (flags, message) => {
  const { status, stderr } = runProgram(runArguments('sim', 'sim', ...flags));
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  expect(stderr).not.toMatch(SECRETS);
});

describeWith([program('openssl')], 'a caster with TLS', () => {
  async function secureCaster(name: string) {
    const [key, cert] = ['key', 'cert'].map((file) => join(scratchDirectory(), file)) as [string, string];
    const flags = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test -addext subjectAltName=${name}`;
    execFileSync('openssl', [...flags.split(' '), '-keyout', key, '-out', cert], { stdio: 'ignore' });
    const listeners: NodeJS.WritableStream[] = [];
    broadcast((frames) => listeners.forEach((socket) => socket.write(Buffer.concat(frames))));
    const caster = await scriptedCaster(
      (path, socket) =>
        path === '/'
          ? socket.end(sourceTable(tableLine('KIEL', true)))
          : (socket.write('ICY 200 OK\r\n'), listeners.push(socket)),
      (onConnection) => createTlsServer({ key: readFileSync(key), cert: readFileSync(cert) }, onConnection),
    );
    onTestFinished(() => void vi.unstubAllEnvs());
    return {
      ...caster,
      from: `ntrips://me:hunter2@127.0.0.1:${caster.port}/KIEL`,
      trust: () => vi.stubEnv('NODE_EXTRA_CA_CERTS', cert),
    };
  }

  it('gives RTK, with the password in no log, page, report or recording, and the recording reruns exactly', async () => {
    const caster = await secureCaster('IP:127.0.0.1');
    caster.trust();
    const directory = scratchDirectory();
    const bridge = startProgram(
      runArguments('sim', 'sim', '--corrections', caster.from, '--web', '0', '--record', directory),
    );
    const [, base, token] = await eventually(() => [
      .../(http:\S+?)\/#token=(\w+)/.exec(bridge.output.stderr)!,
    ]);
    const get = async (path: string) => {
      const response = await fetch(
        base + path,
        path === '/api/report'
          ? {
              method: 'POST',
              body: '{}',
              headers: { authorization: `Bearer ${token}`, 'content-type': 'application/json' },
            }
          : {},
      );
      expect(response.status).toBe(200);
      return response.text();
    };
    await eventually(async () => {
      const { corrections, navigation } = JSON.parse(await get('/api/status')) as Status;
      expect(corrections).toMatchObject({
        source: `ntrips://127.0.0.1:${caster.port}/KIEL`,
        link: 'connected',
        sendsPosition: true,
        isInUse: true,
      });
      expect(navigation.fix).toMatch(/rtk/i);
    });
    const shown = await Promise.all(['/api/status', '/api/report', '/metrics'].map(get));
    expect(await bridge.stop()).toBe(0);
    expect(caster.heard.at(-1)).toMatch(SECRETS);
    // The simulated boat starts at 54° 33′ N, 10° 21′ E.
    expect(caster.heard.at(-1)).toMatch(/\r\n\r\n\$GPGGA,[\d.]+,543[23]\.\d+,N,0102[01]\.\d+,E,.*\*\w\w\r\n/);
    const recorded = readdirSync(directory).map((name) => readFileSync(join(directory, name), 'utf8'));
    expect(recorded.join()).toContain(' corrections-data ');
    expect([bridge.output.stderr, ...shown, ...recorded].filter((text) => SECRETS.test(text))).toEqual([]);
    const rerun = runProgram(['convert', directory, '--rerun', '--strict']);
    expect([rerun.status, rerun.stderr]).toEqual([0, expect.stringContaining('match the recording')]);
  });

  it.each([
    ['that nobody vouches for', 'IP:127.0.0.1', false, 'DEPTH_ZERO_SELF_SIGNED_CERT'],
    ['of another host', 'DNS:other.example', true, 'ERR_TLS_CERT_ALTNAME_INVALID'],
  ])('is told nothing when its certificate is one %s', async (_, name, isTrusted, code) => {
    const caster = await secureCaster(name);
    if (isTrusted) caster.trust();
    const bridge = startProgram(runArguments('sim', 'sim', '--corrections', caster.from));
    await eventually(() => expect(bridge.output.stderr).toContain(code));
    expect(caster.heard.join('')).toBe('');
  });
});

describeWith([program('str2str', 'rtklib'), socat, ...namespaces], "RTKLIB's caster", () => {
  /** It listens on every address, so it gets a network of its own. The test is its base, by way of socat. */
  async function str2str() {
    const { inside } = await createNetwork();
    const base = inside('socat', '-d', '-d', '-', 'tcp-listen:9000');
    await eventually(() => expect(base.output.stderr).toContain('listening'));
    const table = tableLine('KIEL', true).trim().replace('STR;KIEL;', '');
    inside(
      'str2str',
      '-in',
      'tcpcli://127.0.0.1:9000',
      '-out',
      `ntripc://me:hunter2@:2101/KIEL:${table}`,
      '-b',
      '1',
    );
    const sent: Buffer[] = [];
    broadcast((frames) => (sent.push(...frames), base.child.stdin.write(Buffer.concat(frames))));
    const bridge = (receiver: string, from: string) =>
      inside(process.execPath, PROGRAM, ...runArguments(receiver, 'sim', '--corrections', from)).output;
    return { sent, bridge, relayed: () => base.output.stdout };
  }

  it("brings a receiver on a serial port to RTK, and gets the boat's position", async () => {
    const [caster, port] = await Promise.all([str2str(), createPty()]);
    let sentences = '';
    const receiver = new SimulatedReceiver({
      hasRtk: true,
      startMs: monotonicMs(),
      onData: (bytes) => ((sentences += Buffer.from(bytes).toString()), port.write(bytes)),
    });
    const driver = drive(receiver);
    port.onData((bytes) => (receiver.write(bytes, monotonicMs()), driver.rearm()));
    caster.bridge(`${port.path}@19200`, 'ntrip://me:hunter2@127.0.0.1/KIEL');
    await eventually(() => expect(sentences).toMatch(/GGA,[^*]*,E,5,/));
    await eventually(() => expect(caster.relayed()).toMatch(/\$GPGGA,[\d.]+,543/));
    expect(
      caster.sent.filter((frame) => port.received().includes(frame.toString('latin1'))).length,
    ).toBeGreaterThan(1);
  });

  it.each([
    [
      'password',
      'ntrip://me:hunter22@127.0.0.1/KIEL',
      /refuses the user name or password\. The bridge waits 5 minutes/,
    ],
    ['mountpoint', 'ntrip://me:hunter2@127.0.0.1/kiel', /It has KIEL\. Nearest to the boat: KIEL \(28 km\)/],
  ])('has its refusal of a wrong %s put in plain words', async (_, from, message) => {
    const output = (await str2str()).bridge('sim', from);
    await eventually(() => expect(output.stderr).toMatch(message));
    expect(output.stderr).not.toMatch(SECRETS);
  });
});

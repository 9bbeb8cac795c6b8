import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import type { CanFrame } from '../../../src/n2k/frame.js';
import { fromHex } from '../../support/bytes.js';
import { expectFullNode, feedCompass } from '../../support/compass.js';
import { createGateway } from '../../support/gateway.js';
import { actisenseGateway, ngt1, ngx1 } from '../../support/gateways/actisense.js';
import { iKonvertGateway, type IKonvertUnit } from '../../support/gateways/ikonvert.js';
import { plugIn } from '../../support/gateways/on-pty.js';
import { ALWAYS_REWRITES, ONLY_TALKS, rawGateway, YACHT_DEVICES } from '../../support/gateways/raw.js';
import { CANABLE, slcanAdapter, USBTIN } from '../../support/gateways/slcan.js';
import { capturePath, captures, describeWith } from '../../support/needs.js';
import {
  eventually,
  runArguments,
  runProgram,
  scratchDirectory,
  startProgram,
} from '../../support/program.js';
import { socat } from '../../support/pty.js';
import { repeatWhileTesting } from '../../support/repeat.js';

const RUDDER = { id: 0x09f10d07, data: fromHex('00FFFF7F0000FFFF') };

function startBridge(bus: string, ...flags: string[]) {
  const bridge = startProgram(runArguments('-', bus, ...flags));
  feedCompass((text) => bridge.child.stdin.write(text));
  const logs = (text: string) => eventually(() => expect(bridge.output.stderr).toContain(text));
  return { ...bridge, logs };
}

async function expectNodeThrough(bus: string, far: { frames(): CanFrame[]; send(frame: CanFrame): unknown }) {
  const bridge = startBridge(bus);
  await expectFullNode(far.frames, far.send);
  await bridge.logs('position: Sending.');
  expect(await bridge.stop()).toBe(0);
}

async function finished(...args: string[]) {
  const { exited, output } = startProgram(args);
  return { status: await exited, ...output };
}

async function doctor(bus: string) {
  const { status, stdout } = await finished('doctor', '--json', '--listen', '1', '--bus', bus);
  const findings = (JSON.parse(stdout) as { findings: { check: string }[] }).findings;
  return { status, of: (check: string) => findings.find((finding) => finding.check === check) };
}

describe('a RAW gateway on the network', () => {
  it('that sends short lines from its own address carries a full node', async () => {
    const gateway = await createGateway();
    await expectNodeThrough(gateway.bus, gateway);
    const { status, of } = await doctor(gateway.bus);
    expect([status, of('sending')]).toMatchObject([0, { status: 'ok' }]);
  });

  it('that sends every line from its own address gets no claim, and the log says why', async () => {
    const gateway = await createGateway(ALWAYS_REWRITES);
    const bridge = startBridge(gateway.bus);
    await bridge.logs('from its own address 68');
    expect((await doctor(gateway.bus)).of('sending')).toMatchObject({ status: 'failed' });
    await bridge.stop();
    expect(bridge.output.stderr).not.toMatch(/claimed address|Sending\./);
    expect(gateway.frames().filter(({ id }) => (id & 0xff0000) !== 0xea0000)).toEqual([]);
  });

  it('that only talks is a fault in the log, on the page and in doctor, until it is cured', async () => {
    const habits = { ...ONLY_TALKS };
    const gateway = await createGateway(habits);
    repeatWhileTesting(() => gateway.send(RUDDER));
    const recording = scratchDirectory();
    const bridge = startBridge(gateway.bus, '--web', '0', '--record', recording);
    await bridge.logs('in both directions');
    const { status, of } = await doctor(gateway.bus);
    expect([status, of('sending')]).toMatchObject([1, { cure: expect.stringContaining('both directions') }]);
    const [origin] = /http:[^#\s]+/.exec(bridge.output.stderr)!;
    const health = await fetch(`${origin}healthz`);
    expect([health.status, await health.text()]).toEqual([503, expect.stringContaining('not confirmed')]);
    expect(bridge.output.stderr).not.toContain('Sending.');

    Object.assign(habits, YACHT_DEVICES);
    await bridge.logs('position: Sending.');
    await eventually(() => expect(gateway.frames().map(({ id }) => id)).toContain(0x18eeff23));
    await bridge.stop();
    expect(readFileSync(`${recording}/gnss2n2k-00000001.rec`, 'utf8')).toMatch(
      /bus-sending .*no-echo[^]*bus-sending .*confirmed/,
    );
  });
});

describeWith([socat], 'a gateway on a serial port', () => {
  it('a YDNU-02 is put into RAW mode and carries a full node', async () => {
    const far = await plugIn(rawGateway(YACHT_DEVICES, { isUsb: true }));
    await expectNodeThrough(`ydraw:${far.pty.path}`, far);
  });

  it('an NGX-1 carries a full node, and gets its mode back on exit', async () => {
    const unit = ngx1();
    const far = await plugIn(actisenseGateway(unit));
    await expectNodeThrough(`actisense:${far.pty.path}`, far);
    await eventually(() => expect(unit.mode).toBe(1));
  });

  it('an NGX-1 gets its mode back when doctor is interrupted', async () => {
    const unit = ngx1();
    const { pty } = await plugIn(actisenseGateway(unit));
    const { child } = startProgram(['doctor', '--listen', '60', '--bus', `actisense:${pty.path}`]);
    await eventually(() => expect(unit.mode).toBe(5));
    child.kill('SIGINT');
    await eventually(() => expect([unit.mode, child.signalCode]).toEqual([1, 'SIGINT']));
  });

  it.each([USBTIN, CANABLE])('the SLCAN adapter %j carries a full node', async (habits) => {
    const far = await plugIn(slcanAdapter(habits));
    await expectNodeThrough(`slcan:${far.pty.path}`, far);
  });

  it('an SLCAN adapter on a dead bus is not said to be sending until the bus returns', async () => {
    const far = await plugIn(slcanAdapter(USBTIN));
    far.setPower(false);
    const bridge = startBridge(`slcan:${far.pty.path}`);
    await bridge.logs('refuses every frame');
    expect(bridge.output.stderr).not.toContain('Sending.');
    far.setPower(true);
    await bridge.logs('position: Sending.');
  });

  it('run refuses an NGT-1, and leaves its mode alone', async () => {
    const unit = ngt1();
    const { pty } = await plugIn(actisenseGateway(unit));
    expect(await finished(...runArguments('sim', `actisense:${pty.path}`))).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('An NGT-1 owns its address'),
    });
    expect(unit.mode).toBe(1);
  });
});

it.each([
  ['run', '--receiver', 'sim', '--state-dir', 'STATE'],
  ['send', 'JI'],
  ['setup', '--yes', '--receiver', 'sim', '--config', 'STATE'],
  ['replay', 'fixtures/recording/gnss2n2k-00000001.rec'],
])('%s refuses an iKonvert with the reason', (...args) => {
  const call = args.map((arg) => (arg === 'STATE' ? `${scratchDirectory()}/new` : arg));
  expect(runProgram([...call, '--bus', 'ikonvert:/dev/ttyUSB-absent'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('An iKonvert owns its address'),
  });
});

describeWith([socat, captures], 'a real recording of a gateway, played into a serial port', () => {
  /** The counts are those that the recording's source lists for it. */
  async function expectMonitorToCount(bus: string, counts: Record<number, number>) {
    const monitor = startProgram(['monitor', '--bus', bus, '--json', '--interval', '0.2']);
    await eventually(() => {
      const { devices } = JSON.parse(monitor.output.stdout.split('\n').at(-2)!) as {
        devices: { pgns: { pgn: number; count: number }[] }[];
      };
      const seen: Record<number, number> = {};
      for (const { pgn, count } of devices.flatMap(({ pgns }) => pgns)) seen[pgn] = (seen[pgn] ?? 0) + count;
      expect(seen).toMatchObject(counts);
    });
    expect(await monitor.stop()).toBe(0);
  }

  async function expectDoctorToListen(bus: string) {
    const { status, of } = await doctor(bus);
    expect([status, of('traffic'), of('sending')]).toMatchObject([
      0,
      { status: 'ok' },
      { status: 'warning', text: expect.stringContaining('owns its address') },
    ]);
  }

  it('an NGT-1 serves monitor and doctor', async () => {
    const capture = readFileSync(
      capturePath('bus/actisense/actisense-serial-ng1-cat-usb-2021-05-14-1005.bin'),
    );
    const unit = ngt1();
    const { pty } = await plugIn(actisenseGateway(unit));
    pty.onData((bytes) => bytes.includes(Buffer.from('A1031102', 'hex')) && pty.write(capture));
    await expectMonitorToCount(`actisense:${pty.path}`, { 127250: 280, 129025: 280, 129029: 28, 129540: 28 });
    await eventually(() => expect(unit.mode).toBe(1));
    await expectDoctorToListen(`actisense:${pty.path}`);
  });

  it('an iKonvert serves monitor and doctor', async () => {
    const capture = readFileSync(capturePath('bus/ikonvert/ikonvert.log'));
    const unit: IKonvertUnit = { receives: null, onJoined: () => pty.write(capture) };
    const { pty } = await plugIn(iKonvertGateway(unit));
    await expectMonitorToCount(`ikonvert:${pty.path}`, { 126992: 228, 129025: 227, 129029: 228 });
    await eventually(() => expect(unit.receives).toBeNull());
    await expectDoctorToListen(`ikonvert:${pty.path}`);
  });
});

import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import type { Finding } from '../../../src/tools/doctor/finding.js';
import { createTcpServer } from '../../support/links.js';
import { sentence } from '../../support/bytes.js';
import { capturePath, captures, describeWith } from '../../support/needs.js';
import { runProgram, scratchDirectory, startProgram } from '../../support/program.js';
import { repeatWhileTesting } from '../../support/repeat.js';
import { createPty, socat } from '../../support/pty.js';

const HEADING = sentence('GPHDT,12.5,T');

async function doctor(...args: string[]) {
  const { output, exited } = startProgram(['doctor', '--json', '--listen', '0.5', ...args]);
  const status = await exited;
  const { ok, findings } = JSON.parse(output.stdout) as { ok: boolean; findings: Finding[] };
  expect(status).toBe(ok ? 0 : 1);
  return { ok, of: (check: string) => findings.filter((finding) => finding.check === check) };
}

describeWith([socat], 'doctor on a serial port', () => {
  it('finds the baud rate, writes nothing, and leaves the port as it was', async () => {
    const pty = await createPty();
    execFileSync('stty', ['-F', pty.path, '2400']);
    repeatWhileTesting(() =>
      pty.write(pty.baud() === 115200 ? HEADING : Uint8Array.of(0xfe, 0x80, 0x00, 0xf8)),
    );
    const report = await doctor('--receiver', `${pty.path}@4800`);
    expect(report.ok).toBe(true);
    expect(report.of('baud')).toMatchObject([
      { status: 'warning', cure: expect.stringContaining('@115200') },
    ]);
    expect(report.of('pgns')[0]!.text).toBe('They feed 127250.');
    expect(pty.received()).toBe('');
    expect(pty.baud()).toBe(2400);
  });

  it('names the program that holds the port', async () => {
    const pty = await createPty();
    const holder = spawn('sh', ['-c', `exec 3<${pty.path}; echo; exec sleep 60`]);
    onTestFinished(() => void holder.kill());
    await once(holder.stdout, 'data');
    const report = await doctor('--bus', `slcan:${pty.path}`);
    expect(report.of('port')).toMatchObject([
      { status: 'failed', text: expect.stringContaining(`sleep (process ${holder.pid})`) },
    ]);
    expect(pty.received()).toBe('');
  });
});

it('examines what a configuration names, by the PGNs that it turns on', async () => {
  const [receiver, gateway] = [await createTcpServer(), await createTcpServer()];
  repeatWhileTesting(() => receiver.sockets[0]?.write(HEADING));
  repeatWhileTesting(() => gateway.sockets[0]?.write('10:00:00.000 R 09F11207 00\r\n'));
  const config = configFile(
    `receiver = "tcp://${receiver.address}"\nbus = "ydraw://${gateway.address}"\n[pgn.129540]\nenabled = false\n`,
  );
  const report = await doctor('--config', config, '--listen', '2', '--listen-only');
  expect(report.of('sending')).toMatchObject([{ status: 'warning', code: 'sending-untested' }]);
  expect(report.of('traffic')).toMatchObject([{ status: 'ok', text: expect.stringContaining('address 7.') }]);
  const empty = report.of('pgns')[1]!;
  expect(empty.text).toContain('129539');
  expect(empty.text).not.toContain('129540');
  expect(empty.cure).toContain('$JASC,GPGGA,1');
  expect(receiver.received() + gateway.received()).toBe('');
});

function configFile(toml: string) {
  const path = join(scratchDirectory(), 'boat.toml');
  writeFileSync(path, toml);
  return path;
}

it('counts a PGN that is turned on by giving it a rate', async () => {
  const config = configFile('receiver = "fixtures/receiver/compass.log"\n[pgn.129545]\nrate_hz = 1\n');
  expect(JSON.stringify((await doctor('--config', config)).of('pgns'))).toContain('129545');
});

it('does not pass a web address that stops the bridge', () => {
  const config = configFile('receiver = "sim"\nbus = "sim"\nweb = "http://boat:8080"\n');
  expect(runProgram(['doctor', '--config', config])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('not an address for the web page'),
  });
});

it('fails, with a cure, on a port and a gateway that are not there', async () => {
  const gateway = await createTcpServer();
  await gateway.stop();
  const { status, stdout } = runProgram([
    'doctor',
    '--receiver',
    '/dev/ttyUSB-absent',
    '--bus',
    `ydraw://${gateway.address}`,
  ]);
  expect(stdout).toMatch(/FAILED +Serial port \/dev\/ttyUSB-absent does not exist.\n +Check the cable/);
  expect(stdout).toMatch(/FAILED .* refuses the connection.\n +Check the port number/);
  expect(status).toBe(1);
});

it('does not make the file that it checks', async () => {
  const path = join(scratchDirectory(), 'bus.log');
  expect((await doctor('--bus', `file:${path}`)).ok).toBe(true);
  expect(existsSync(path)).toBe(false);
  expect((await doctor('--bus', `file:${path}/below.log`)).ok).toBe(false);
});

it('takes a wrong form for a wrong call', () => {
  expect(runProgram(['doctor', '--bus', 'tcp://gateway'])).toMatchObject({ status: 2, stdout: '' });
});

describeWith([captures], 'doctor on a real log', () => {
  it('knows what a compass that sends HDT, GGA, VTG and ZDA leaves empty', async () => {
    const [fed, empty] = (await doctor('--receiver', capturePath('receiver/hemisphere/hemi.log'))).of('pgns');
    expect(fed!.text).toMatch(/126992, 127250, .*129025, 129026, .*129029/);
    expect(empty!.text).toMatch(/127251, .*127257, .*129540/);
  });
});

import { connect } from 'node:net';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { describeWith } from '../../support/needs.js';
import { eventually, runProgram, scratchDirectory, startProgram } from '../../support/program.js';
import { createPty, socat } from '../../support/pty.js';

describe('a log', () => {
  it('covers the duration exactly, and is the same every time', () => {
    const args = ['simulate', '--duration', '25', '--outputs', 'gpgga=20,PSAT,FVI=0.2,GPZDA'];
    const { status, stdout, stderr } = runProgram(args);
    expect([status, stderr]).toEqual([0, '']);
    expect([/GPGGA/g, /FVI/g, /GPZDA/g].map((name) => stdout.match(name)?.length)).toEqual([500, 5, 25]);
    expect(runProgram(args).stdout).toBe(stdout);
  });

  it('can be that of an old unit, which leads with HDT and repeats its last fix', () => {
    const unkind = ['--model', 'vector-2005', '--serial-timing', '--at', '0.5:lose-fix'];
    const { stdout } = runProgram(['simulate', '--duration', '3', '--outputs', 'GPGGA,GPHDT', ...unkind]);
    const lines = stdout.trim().split('\r\n');
    expect(lines[0]).toMatch(/^\$GPHDT,\d/);
    expect([lines[3], lines[5]]).toEqual([lines[1], lines[1]]);
  });

  it('starts at the given time and place', () => {
    const where = ['--start', '2026-12-31T23:59:59', '--leap-second', '--position=-16.5,-179.25'];
    const { stdout } = runProgram(['simulate', '--duration', '3', '--outputs', 'GPRMC', ...where]);
    expect(stdout).toMatch(
      /^\$GPRMC,235959.00,A,1630.0000000,S,17915.0000000,W,.*\r\n.*235960.00.*311226.*\r\n.*000000.00.*010127/,
    );
  });
});

it.each([
  [['--outputs', 'GGA=1'], 'none of GPDTM GPGGA'],
  [['--outputs', 'GPGGA=3'], 'or 2, 4, 5, 10'],
  [['--at', '5:sink'], 'one of lose-fix'],
  [['--saved', 'JSAVE', '--duration', '1'], 'cannot be saved here'],
  [['--start', '2026-02-31'], 'Give a UTC time'],
  [['--position', '91,0'], 'from -85 to 85'],
  [['--tcp', 'boat'], 'PORT or HOST:PORT'],
  [['--device', 'tty@300'], '4800, 9600'],
  [['--duration', '1', '--tcp', '0'], 'cannot be used with'],
  [['--duration', '1', '--outputs', 'none'], 'would be empty'],
])('refuses %j', (args, message) => {
  expect(runProgram(['simulate', ...args])).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});

it('takes commands on standard input, tells the present date, and runs on after the input ends', async () => {
  const { child, output, stop } = startProgram(['simulate', '--outputs', 'none']);
  const years = [new Date().getUTCFullYear(), new Date().getUTCFullYear() + 1];
  child.stdin.end('$JASC,GPZDA,10\r\n');
  await eventually(() =>
    expect(output.stdout).toMatch(new RegExp(`^\\$>\r\n(\\$GPZDA,.*,(${years.join('|')}),.*\r\n){3}`)),
  );
  expect(await stop()).toBe(0);
});

it('serves clients on loopback, outlives one that leaves, and says when its port is taken', async () => {
  const { output, stop } = startProgram(['simulate', '--tcp', '0']);
  await eventually(() => expect(output.stderr).toMatch(/tcp:\/\/127\.0\.0\.1:\d+\n/));
  const port = Number(/:(\d+)\n/.exec(output.stderr)![1]);
  for (const [command, reply] of [
    ['$JATT,HBIAS,2', '$>\r\n'],
    ['$JATT,HBIAS', '$>JATT,HBIAS,2.00\r\n'],
  ]) {
    let received = '';
    const client = connect(port, '127.0.0.1').on('data', (bytes) => (received += bytes));
    onTestFinished(() => void client.destroy());
    client.write(`${command}\r\n`);
    await eventually(() =>
      expect([received.includes(reply!), received.includes('$GPHDT')]).toEqual([true, true]),
    );
    client.resetAndDestroy();
  }
  expect(runProgram(['simulate', '--tcp', String(port)])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('another program has the port'),
  });
  expect([await stop(), output.stdout]).toEqual([0, '']);
});

describeWith([socat], 'on a serial port', () => {
  it('sends data, answers, and changes its baud rate when told to', async () => {
    const pty = await createPty();
    const { stop } = startProgram(['simulate', '--device', `${pty.path}@38400`]);
    await eventually(() => expect(pty.received()).toContain('$GPGGA'));
    expect(pty.baud()).toBe(38_400);
    pty.write('$JBAUD,57600\r\n');
    await eventually(() => expect(pty.received()).toContain('$>JBAUD,57600\r\n'));
    await eventually(() => expect(pty.baud()).toBe(57_600));
    expect(await stop()).toBe(0);
  });

  it('warns when the outputs do not fit the baud rate', async () => {
    const pty = await createPty();
    const { output } = startProgram(['simulate', '--device', `${pty.path}@4800`]);
    await eventually(() => expect(output.stderr).toContain('the baud rate is too low'));
  });

  it('names a port that is absent', () => {
    const path = join(scratchDirectory(), 'absent');
    expect(runProgram(['simulate', '--device', path])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(path),
    });
  });
});

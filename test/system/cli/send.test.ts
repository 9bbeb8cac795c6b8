import { describe, expect, it } from 'vitest';
import { createTcpServer } from '../../support/links.js';
import { sentence } from '../../support/bytes.js';
import { createGateway } from '../../support/gateway.js';
import { attachReceiver } from '../../support/live-receiver.js';
import { describeWith } from '../../support/needs.js';
import { eventually, runProgram, scratchDirectory, startProgram } from '../../support/program.js';
import { createPty, socat } from '../../support/pty.js';
import { isChange } from '../../support/receiver-commands.js';

async function send(...args: string[]) {
  const { exited, output } = startProgram(['send', ...args]);
  return { status: await exited, ...output };
}

describe('a wrong call', () => {
  // Nothing is at these places: the call must fail before they are opened.
  const PORT = ['--receiver', 'absent-port@19200'];
  it.each([
    [[...PORT, 'JMASK,91'], '"91" is not allowed'],
    [[...PORT, 'JAT,HBIAS,1'], 'The nearest is $JATT,HBIAS'],
    [[...PORT, ',HBIAS,1.5'], 'single quotes'],
    [[...PORT, 'JMASK', '10'], 'commas'],
    [[...PORT, '--raw', '$JI\r\n$JRESET'], 'one line'],
    [['--bus', 'file:absent', '--raw', '$JNEW'], 'cannot be used with'],
    [['--receiver', '-', 'JI'], 'No receiver can answer'],
    [['--bus', '-', 'JI'], 'No bridge can answer'],
    [['JI'], '--receiver or --bus'],
  ])('%j says "%s"', (args, words) => {
    expect(runProgram(['send', ...args])).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(words),
    });
  });
});

it('lists every command in brief, and those that match in full', () => {
  expect(runProgram(['send', '--list']).stdout).toMatch(/^\$JSAVE +Saves/m);
  const { stdout } = runProgram(['send', '--list', 'hbias']);
  expect(stdout).toMatch(/\$JATT,HBIAS,<.*\n.*-180 to 180/);
  expect(stdout).not.toContain('JSAVE');
  expect(runProgram(['send', '--list', 'kettle']).status).toBe(1);
});

it('gives up on a silent TCP port with the cure', async () => {
  const server = await createTcpServer();
  expect(await send('--receiver', `tcp://${server.address}`, 'JMASK,10')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('No receiver answers'),
  });
  expect(server.received()).not.toContain('JMASK');
});

describeWith([socat], 'a receiver on a serial port', () => {
  /** Silent until spoken to, and deaf at any other rate. */
  async function receiverAt(baud: number, replies: Record<string, string[]>) {
    const pty = await createPty();
    const script = { $JI: ['$>JI,20771234,20,1,11022020,01/01/1900,01/01/3000,6.0Ab03,0'], ...replies };
    const commands: string[] = [];
    pty.onData((bytes) => {
      if (pty.baud() !== baud) return;
      for (const command of bytes.toString().match(/\S+/g) ?? []) {
        if (command !== '$JI') commands.push(command);
        pty.write((script[command] ?? []).map((line) => `${sentence('GPHDT,1.0,T')}${line}\r\n`).join(''));
      }
    });
    return { path: pty.path, commands };
  }

  it('is found at its baud rate, and gets the checked command and no other change', async () => {
    const { path, commands } = await receiverAt(115200, { '$JATT,HBIAS,1.5': ['$>'] });
    expect(await send('--receiver', path, 'jatt,hbias,1.5')).toEqual({
      status: 0,
      stdout: '$>\n',
      stderr: expect.stringMatching(/at 115200 baud[^]*cannot read this setting back/),
    });
    // It answers neither question about the bias, so its prompt is all that there is to go by.
    expect(commands.filter(isChange)).toEqual(['$JATT,HBIAS,1.5']);
  });

  it.each([
    ['succeeds when it reads back', [], 0, 1.5],
    ['fails when the receiver says `$>` and keeps its value', ['JATT,HBIAS'], 1, 0],
  ])('has a setting checked, which %s', async (_, refusedCommands, status, biasDeg) => {
    const pty = await createPty();
    const { receiver } = attachReceiver(pty, { refusedCommands, unknownReply: 'prompt' });
    expect(await send('--receiver', `${pty.path}@19200`, 'JATT,HBIAS,1.5')).toMatchObject({
      status,
      stderr: expect.not.stringContaining('cannot read'),
    });
    expect(Number(receiver.setting('JATT,HBIAS'))).toBe(biasDeg);
    expect(pty.received().split(/\s+/).filter(isChange)).toEqual(
      Array(status === 0 ? 1 : 3).fill('$JATT,HBIAS,1.5'),
    );
  });

  it('has its whole reply printed, without the data between', async () => {
    const { path } = await receiverAt(9600, { $JSHOW: ['$>JSHOW,BAUD,9600', '$>JSHOW,MASK,5'] });
    expect(await send('--receiver', `${path}@9600`, '$JSHOW')).toMatchObject({
      status: 0,
      stdout: '$>JSHOW,BAUD,9600\n$>JSHOW,MASK,5\n',
    });
  });

  it('makes the program fail by refusing or ignoring a command', async () => {
    const { path } = await receiverAt(19200, { '$JNew,1': ['$> Unknown Command'] });
    expect(await send('--receiver', path, '--raw', '$JNew,1')).toEqual({
      status: 1,
      stdout: '$>Unknown Command\n',
      stderr: expect.stringContaining('the receiver refused'),
    });
    expect(await send('--receiver', path, 'JMASK,10')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('the receiver did not answer'),
    });
  });
});

describe('over the bus', () => {
  /** A bus that holds nothing but the gateway's clients. */
  const createBus = async () => (await createGateway()).bus;

  async function startBridge(bus: string, address: number) {
    const where = ['--bus', bus, '--address', `${address}`, '--state-dir', scratchDirectory()];
    const { output } = startProgram(['run', '--receiver', 'sim', ...where]);
    await eventually(() => expect(output.stderr).toContain('serial number'));
  }

  it('finds the only bridge, and prints a reply that takes several messages', async () => {
    const bus = await createBus();
    await startBridge(bus, 40);
    expect(await send('--bus', bus, 'JMASK,12')).toMatchObject({ status: 0, stdout: '$>\n' });
    const { stdout } = await send('--bus', bus, 'JSHOW');
    expect(stdout).toMatch(/^\$>JSHOW,BAUD,[^]{223,}^\$>JSHOW,MASK,12$/m);
    expect(await send('--bus', bus, 'JRESET')).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining('control'),
    });
  });

  it('does not choose among several bridges', async () => {
    const bus = await createBus();
    await Promise.all([startBridge(bus, 40), startBridge(bus, 41)]);
    expect(await send('--bus', bus, 'JMASK,12')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/--to:\n +40.*\n +41/),
    });
    expect(await send('--bus', bus, '--to', '41', 'JMASK,12')).toMatchObject({ status: 0 });
    expect((await send('--bus', bus, '--to', '40', 'JSHOW')).stdout).toContain('$>JSHOW,MASK,5\n');
  });

  it('says so when the bus has no bridge', async () => {
    expect(await send('--bus', await createBus(), 'JI')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('No bridge answers'),
    });
  });
});

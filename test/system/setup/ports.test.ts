import { spawn } from 'node:child_process';
import { closeSync, constants, openSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { fromHex, sentence } from '../../support/bytes.js';
import { feedCompass } from '../../support/compass.js';
import { describeWith } from '../../support/needs.js';
import { startProgram } from '../../support/program.js';
import { createPty, socat } from '../../support/pty.js';
import { repeatWhileTesting } from '../../support/repeat.js';
import { createSetup } from '../../support/setup.js';

const bus = 'ydraw://127.0.0.1:1457';
const GGA = sentence('GPGGA,120000.00,3351.0000,S,15112.0000,E,1,08,0.8,10.0,M,22.0,M,,');

/** A simulated receiver that understands, and is understood, only while the port is at its baud rate. */
async function createReceiver(baud: number, outputs: string) {
  const pty = await createPty();
  const { child } = startProgram(['simulate', '--outputs', outputs, '--baud', String(baud)]);
  child.stdin.on('error', () => {});
  pty.onData((bytes) => void (pty.baud() === baud && child.stdin.write(bytes)));
  const relay = (bytes: Buffer) => pty.write(pty.baud() === baud ? bytes : Buffer.alloc(bytes.length, 0xf8));
  child.stdout.on('data', relay);
  onTestFinished(() => void child.stdout.off('data', relay));
  return pty;
}

async function createTalker(data: string | Uint8Array) {
  const pty = await createPty();
  repeatWhileTesting(() => pty.write(data), 200);
  return pty;
}

describeWith([socat], 'setup and serial ports', () => {
  it('finds a factory-fresh receiver and its rate, and writes to no port before it has asked', async () => {
    const [autopilot, receiver] = [await createPty(), await createReceiver(9600, 'none')];
    const { run } = createSetup({ ports: [autopilot.path, receiver.path] });
    const allow = () => (expect(receiver.received()).toBe(''), 'y');
    expect(await run(['', allow, 'y'], { bus })).toMatchObject({
      error: null,
      unused: [],
      config: { receiver: `${receiver.path}@9600`, receiver_baud: 115200 },
    });
    expect(autopilot.received()).toBe('');
    expect(new Set(receiver.received().match(/\$\w+/g))).toEqual(new Set(['$JI']));
  });

  it("with --yes takes the port with Hemisphere's own messages, and leaves a plotter's and the rate alone", async () => {
    const [plotter, receiver] = [await createTalker(GGA), await createReceiver(19200, 'GPGGA=2,GPHPR=2')];
    const { config } = await createSetup({ ports: [plotter.path, receiver.path] }).run(undefined, { bus });
    expect(config?.receiver_baud).toBeUndefined();
    expect(config).toMatchObject({ receiver: `${receiver.path}@19200`, bus, web: '8080' });
    expect(plotter.received()).toBe('');
  });

  it('with --yes writes to no port that may be another device’s, even if a copied template names it', async () => {
    const plotter = await createTalker(GGA);
    const { run, configPath } = createSetup({ ports: [plotter.path] });
    const template = readFileSync('packaging/gnss2n2k.toml', 'utf8').replace(
      '"/dev/ttyUSB0"',
      `"${plotter.path}"`,
    );
    writeFileSync(configPath, template);
    expect((await run(undefined, { bus }, { template })).error).toContain('--receiver');
    expect(plotter.received()).toBe('');
  });

  it('makes the bridge passive on a port that it may not write to, and stays so when run again', async () => {
    const receiver = await createPty();
    feedCompass(receiver.write);
    const { run } = createSetup({ ports: [receiver.path] });
    const expected = { error: null, config: { receiver: `${receiver.path}@19200`, passive: true } };
    expect(await run(['n', 'y'], { bus })).toMatchObject(expected);
    expect(await run([])).toMatchObject(expected);
    expect(receiver.received()).toBe('');
  });

  it('takes a named port on which the receiver is still switched off', async () => {
    const { path } = await createPty();
    const result = await createSetup({}).run(undefined, { bus, receiver: path });
    expect(result).toMatchObject({ error: null, config: { receiver: path } });
  });

  it('does not open a port that another program has', async () => {
    const pty = await createPty();
    const descriptor = openSync(pty.path, constants.O_RDWR | constants.O_NOCTTY);
    const holder = spawn('sleep', ['60'], { stdio: [descriptor, 'ignore', 'ignore'] });
    closeSync(descriptor);
    onTestFinished(() => void holder.kill());
    const { said, config } = await createSetup({}).run(undefined, { bus, receiver: pty.path });
    expect(said).toContain('is in use by sleep');
    expect([config, pty.received()]).toEqual([null, '']);
  });

  it.each([
    ['ikonvert', '$PDGY,000000,,,,,,\r\n'],
    ['ydraw', '17:33:21.107 R 09F80115 A0 7D E6 18 C0 05 FB D5\r\n'],
    // Message 93, of 19 bytes: PGN 129025 from address 21. With the checksum, the bytes add up to 0x800.
    [
      'actisense',
      fromHex('1002' + '931302' + '01F801FF15' + '00000000' + '08A07DE618C005FBD5' + '92' + '1003'),
    ],
  ])('knows the gateway %s by what it sends', async (scheme, data) => {
    const gateway = await createTalker(data);
    const { said } = await createSetup({ ports: [gateway.path] }).run(['n', ''], { receiver: 'sim' });
    expect(said).toContain(`Found the gateway ${scheme}:${gateway.path}@`);
    expect(gateway.received()).toBe('');
  });
});

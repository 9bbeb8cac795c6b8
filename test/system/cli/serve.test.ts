import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { FromPgn } from '@canboat/canboatjs';
import { expect, it, onTestFinished } from 'vitest';
import { fromHex, sentence } from '../../support/bytes.js';
import { canboatMessages, feedCompass } from '../../support/compass.js';
import { createGateway } from '../../support/gateway.js';
import { createTcpServer } from '../../support/links.js';
import { createNetwork, namespaces } from '../../support/namespace.js';
import { describeWith, findProgram, program } from '../../support/needs.js';
import {
  eventually,
  PROGRAM,
  runArguments,
  runProgram,
  scratchDirectory,
  startProgram,
} from '../../support/program.js';
import { createPty, socat } from '../../support/pty.js';
import { gga, NOON } from '../../support/sentences.js';

type Run = { output: { stderr: string } };

const logged = ({ output }: Run, pattern: RegExp) =>
  eventually(() => (expect(output.stderr).toMatch(pattern), pattern.exec(output.stderr)![1]));

async function clientOf(run: Run, format: string) {
  const port = await logged(run, new RegExp(`${format} \\S+: Serving .* on 127.0.0.1:(\\d+), to 16 clients`));
  const socket = connect(Number(port), '127.0.0.1').on('error', () => {});
  let text = '';
  socket.on('data', (chunk) => (text += chunk));
  onTestFinished(() => void socket.destroy());
  return { socket, text: () => text };
}

async function statusOf(run: Run) {
  return (await fetch(`${await logged(run, /(http:\S+)\/#/)}/api/status`)).json();
}

it('serves sentences by TCP and UDP, shows that on the page, and reruns a recording of it', async () => {
  const listener = createSocket('udp4');
  const datagrams: string[] = [];
  listener.on('message', (bytes) => datagrams.push(String(bytes)));
  await once(listener.bind(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void listener.close());
  const [directory, udp] = [scratchDirectory(), `udp://127.0.0.1:${listener.address().port}`];
  const run = startProgram(
    runArguments(
      'sim',
      'sim',
      '--nmea0183',
      '0',
      '--nmea0183',
      `${udp},RMC,HDT`,
      '--web',
      '0',
      '--record',
      directory,
    ),
  );
  const client = await clientOf(run, 'nmea0183');
  await eventually(() => expect(new Set(client.text().match(/(?<=^\$..).../gm)).size).toBe(12));
  expect(new Set(datagrams.map((text) => text.replace(/,.*\r\n$/, '')))).toEqual(
    new Set(['$GPRMC', '$GPHDT']),
  );
  expect((await statusOf(run)).outputs).toMatchObject([
    {
      format: 'nmea0183',
      link: 'tcp',
      open: true,
      server: { clients: 1, mostClients: 16, announcedAs: null },
    },
    { destination: udp, open: true, server: null, sentences: [{ name: 'RMC', rateHz: 1 }, { name: 'HDT' }] },
  ]);
  expect(await run.stop()).toBe(0);

  expect(runProgram(['convert', directory, '--rerun', '--strict']).status).toBe(0);
  const recorded = runProgram(['convert', directory, '--format', 'nmea0183']).stdout;
  expect(recorded).toContain(client.text());
  expect(runProgram(['convert', directory, '--rerun', '--format', 'nmea0183']).stdout).toBe(recorded);
  // A sentence that we served. A read from the receiver may begin with the same text.
  const edited = readFileSync(join(directory, 'gnss2n2k-00000001.rec'), 'utf8').replace(
    '"line":"$GPHDT,',
    '"line":"$GPHDT,1',
  );
  expect(runProgram(['convert', '-', '--rerun', '--strict'], edited)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/recorded sentence .*GPHDT,1/),
  });
});

it('serves every frame of the bus, ours included, and lets nothing of a client reach it', async () => {
  const gateway = await createGateway();
  const run = startProgram(runArguments('sim', gateway.bus, '--ydraw', '0'));
  const client = await clientOf(run, 'ydraw');
  await eventually(() => expect(client.text()).toMatch(/ R 09F80123 /));
  // A rudder angle in both forms, and a claim that would take our address
  client.socket.write(
    '09F10D07 01 02\r\n12:00:00.000 R 09F10D07 01 02\r\n18EEFF23 00 00 00 00 00 00 00 00\r\n',
  );
  gateway.send({ id: 0x09fd0209, data: fromHex('00 F4 01 10 27 FA FF FF') });
  const decoded = () => {
    const parser = new FromPgn({ useCamel: true }).on('error', () => {});
    return client
      .text()
      .split('\r\n')
      .slice(0, -1)
      .flatMap((line) => parser.parseString(line) ?? []);
  };
  await eventually(() => expect(decoded().filter(({ pgn }) => pgn === 129029).length).toBeGreaterThan(2));
  expect(decoded().find(({ pgn }) => pgn === 130306)).toMatchObject({ src: 9, fields: { windSpeed: 5 } });
  await run.stop();

  const ours = client
    .text()
    .match(/(?<= R )\w{6}23 .*/g)!
    .map((text) => text.replaceAll(' ', ''));
  const hexOf = ({ id, data }) => id.toString(16).padStart(8, '0') + Buffer.from(data).toString('hex');
  await eventually(() => expect(gateway.frames().map(hexOf).join().toUpperCase()).toContain(ours.join()));
  expect(new Set(gateway.frames().map(({ id }) => id & 0xff))).toEqual(new Set([35]));
  expect(gateway.frames().map(hexOf)).not.toContain(`18eeff23${'00'.repeat(8)}`);
});

it('waits for a port that is in use, says so, and feeds the bus meanwhile', async () => {
  const other = await createTcpServer();
  const run = startProgram(runArguments('sim', '-', '--nmea0183', other.address));
  await logged(run, /\[output-closed\] --nmea0183 \S+ is not served. Port \d+ is in use/);
  await eventually(() => expect(run.output.stdout).toContain('09F80123#'));
  await other.stop();
  const client = await clientOf(run, 'nmea0183');
  await eventually(() => expect(client.text()).toContain('$GPRMC'));
});

it('refuses a wrong destination before it touches the bus', () => {
  expect(runProgram(runArguments('sim', '-', '--ydraw', 'boat'))).toMatchObject({ status: 2, stdout: '' });
  expect(runProgram(runArguments('sim', '-', '--nmea0183', '0,XYZ'))).toMatchObject({
    status: 2,
    stdout: '',
  });
});

it("convert gives the sentences of a receiver's log, and refuses a bus's", () => {
  const log = sentence(gga(NOON));
  expect(runProgram(['convert', '-', '--format', 'nmea0183'], log).stdout).toContain(
    sentence('GPGLL,5430.00000,N,01015.00000,E,120000.00,A,A'),
  );
  expect(
    runProgram(['convert', '-', '--format', 'nmea0183'], runProgram(['convert', '-'], log).stdout),
  ).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("needs a receiver's log"),
  });
});

describeWith([socat], 'a serial port', () => {
  it('gets the sentences at its rate, also after it was unplugged', async () => {
    const pty = await createPty();
    const run = startProgram(runArguments('sim', 'sim', '--nmea0183', `${pty.path}@4800`));
    await eventually(() => expect(pty.received()).toMatch(/\$GPRMC,[\d.]+,A,[^]*\$GPGLL/));
    expect(pty.baud()).toBe(4800);
    await pty.unplug();
    await logged(run, /\[output-closed\]/);
    const before = pty.received().length;
    await pty.plug();
    await eventually(() => expect(pty.received().slice(before)).toContain('$GPGGA'));
  });
});

describeWith([...namespaces, socat], 'beyond loopback', () => {
  it('both servers answer by mDNS, UDP is broadcast, and a network that comes late is waited for', async () => {
    const { inside, ip } = await createNetwork();
    await ip('link add name boat0 type veth peer name boat1', 'link set boat1 up', 'link set boat0 up');
    await ip('address add 192.0.2.1/24 dev boat0');
    const listener = inside('socat', '-u', 'udp-recv:2000', '-');
    const flags = ['--nmea0183', '0.0.0.0:10110', '--ydraw', '192.0.2.1:1457', '--nmea0183', '10111'];
    const run = inside(
      process.execPath,
      PROGRAM,
      ...runArguments('sim', 'sim', ...flags, '--ydraw', 'udp://198.51.100.255:2000'),
    );

    for (const [type, port] of [
      ['_nmea-0183', 10110],
      ['_ydraw', 1457],
    ] as const) {
      // A question for the pointers of that type, by RFC 1035
      const name = [type, '_tcp', 'local', '']
        .map((label) => String.fromCharCode(label.length) + label)
        .join('');
      const question = Buffer.concat([
        fromHex('1234 0000 0001 0000 0000 0000'),
        Buffer.from(name),
        fromHex('000C 0001'),
      ]);
      const asker = inside('socat', '-', 'udp-datagram:224.0.0.251:5353,ip-multicast-if=192.0.2.1');
      const answer = () => Buffer.from(asker.output.stdout, 'latin1').toString('hex');
      await eventually(() => (asker.child.stdin.write(question), expect(answer()).not.toBe('')));
      expect(asker.output.stdout).toMatch(new RegExp(`gnss2n2k on .* port ${port}`));
      expect(asker.output.stdout).not.toContain('10111');
      // The service's priority, weight and port; then an address of four bytes
      expect(answer()).toContain(port.toString(16).padStart(12, '0'));
      expect(answer()).toContain('0004c0000201');
    }

    await logged(run, /\[output-closed\].*198.51.100.255:2000 cannot be reached \(ENETUNREACH\)/);
    await ip('address add 198.51.100.1/24 dev boat0');
    await eventually(() => expect(listener.output.stdout).toContain(' R 09F80123 '));
    run.child.kill();
    expect(await run.exited).toBe(0);
  });
});

describeWith([...namespaces, socat, program('gpsd')], 'gpsd', () => {
  it('reads back what the bus got, and then that the fix is lost', async () => {
    const { inside } = await createNetwork();
    const config = join(scratchDirectory(), 'boat.toml');
    writeFileSync(config, '[antenna]\nforward_m = 20\n');
    const run = inside(
      process.execPath,
      PROGRAM,
      ...runArguments('-', '-', '--config', config, '--nmea0183', '10110'),
    );
    let isOn = true;
    feedCompass((text) => isOn && run.child.stdin.write(text));
    await logged(run, /Serving NMEA 0183/);
    inside(findProgram('gpsd')!, '-N', '-n', '-b', 'tcp://127.0.0.1:10110');
    const watcher = inside('socat', '-', 'tcp:127.0.0.1:2947,retry=300,interval=0.1');
    watcher.child.stdin.write('?WATCH={"enable":true,"json":true}\n');
    const reports = (name: string) =>
      watcher.output.stdout
        .split('\n')
        .slice(0, -1)
        // gpsd 3.22 mixes the last GST into its report of a heading, which is then no JSON.
        .filter((line) => !/^\{"class":"ATT".*,,"time"/.test(line))
        .map((line) => JSON.parse(line))
        .filter((report) => report.class === name);
    const onBus = (pgn: number) => {
      const frames = [...run.output.stdout.matchAll(/ (\w{8})#(\w+)\n/g)].map(([, id, data]) => ({
        id: parseInt(id, 16),
        data: fromHex(data),
      }));
      return canboatMessages(frames).findLast((message) => message.pgn === pgn)!.fields as Record<
        string,
        number
      >;
    };
    const near = (value: number, digits = 1) => expect.closeTo(value, digits);
    const degrees = (radians: number) => near((radians * 180) / Math.PI);

    await eventually(() => {
      const [fix, course] = [onBus(129029), onBus(129026)];
      // Heading south, the reference point lies 20 m north of the antenna.
      expect(fix.latitude).toBeCloseTo(-33.85 + 20 / 110_920, 6);
      expect(reports('TPV').at(-1)).toMatchObject({
        mode: 3,
        status: 2,
        time: expect.stringMatching(/^2026-06-01T12:00/),
        lat: near(fix.latitude, 6),
        lon: near(fix.longitude, 6),
        altHAE: near(fix.altitude),
        track: degrees(course.cog),
        speed: near(course.sog),
        magvar: degrees(onBus(127258).variation),
      });
      expect(reports('ATT').at(-1)).toMatchObject({ heading: degrees(onBus(127250).heading) });
      const sky = reports('SKY').at(-1);
      expect(sky).toMatchObject({ hdop: near(fix.hdop), vdop: near(onBus(129539).vdop) });
      expect([sky.satellites.length, sky.satellites.filter(({ used }) => used).length]).toEqual([
        20,
        fix.numberOfSvs,
      ]);
      expect(reports('GST').at(-1)).toMatchObject({ major: near(onBus(129542).stdOfMajorAxis) });
    });
    isOn = false;
    await eventually(() => expect(reports('TPV').at(-1).mode).toBe(1));
    expect(reports('TPV').at(-1)).not.toHaveProperty('lat');
  });
});

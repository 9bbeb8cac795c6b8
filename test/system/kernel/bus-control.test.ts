import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import type { N2kMessage } from '../../../src/n2k/frame.js';
import { framingOf } from '../../../src/n2k/framing.js';
import { Reassembler } from '../../../src/n2k/reassembler.js';
import { MessageSplitter } from '../../../src/n2k/splitter.js';
import { acknowledges, command, pgnHex, request, typed } from '../../support/bus-tool.js';
import { fromHex, toHex } from '../../support/bytes.js';
import { canboatFields } from '../../support/canboat.js';
import { capturedRequests, describeAnswers, expectedAnswers } from '../../support/captured-requests.js';
import { realKernel, useKernel } from '../../support/kernel/guest.js';
import { attachReceiver } from '../../support/live-receiver.js';
import { captures, describeWith } from '../../support/needs.js';
import { eventually, runArguments, scratchDirectory } from '../../support/program.js';

const TOOL = 9;
/** Few frames, so that the slow kernel has time for the commands. */
const FAST_PGNS = [127250, 127251, 127252, 129025, 129026, 129027, 129028];

describeWith([...realKernel, captures], 'control from the bus, on a real kernel', () => {
  const guest = useKernel();

  /** The built program between a factory-fresh receiver on a pty and `can-utils` on vcan0. */
  async function startBridge() {
    const directory = scratchDirectory();
    const config = join(directory, 'config.toml');
    writeFileSync(config, FAST_PGNS.map((pgn) => `[pgn.${pgn}]\ninterval_ms = 1000\n`).join(''));
    const bus = await guest.watchBus();
    const pty = await guest.createPty();
    attachReceiver(pty, { hasBeacon: true, baud: 115_200 });
    const run = guest.startProgram(
      runArguments(
        `${pty.path}@115200`,
        'vcan0',
        '--address',
        '35',
        '--config',
        config,
        '--state-dir',
        directory,
      ),
    );

    const messages: N2kMessage[] = [];
    const reassembler = new Reassembler({ framingOf, onMessage: (message) => messages.push(message) });
    let framesRead = 0;
    /** A way to get the whole messages that candump sees from now on. */
    function listen() {
      const catchUp = () => {
        const frames = bus.frames();
        for (const frame of frames.slice(framesRead)) reassembler.receive(frame, 0);
        framesRead = frames.length;
        return messages;
      };
      const start = catchUp().length;
      return (src = 35) =>
        catchUp()
          .slice(start)
          .filter((message) => message.src === src);
    }

    const splitter = new MessageSplitter(framingOf);
    async function send(...sent: (Partial<Omit<N2kMessage, 'data'>> & { data: string | Uint8Array })[]) {
      const frames = sent.flatMap(({ data, ...header }) =>
        splitter.split({
          pgn: 126208,
          priority: 3,
          src: TOOL,
          dst: 35,
          ...header,
          data: typeof data === 'string' ? fromHex(data) : data,
        }),
      );
      const log = join(directory, 'frames.log');
      writeFileSync(
        log,
        frames
          .map(({ id, data }) => `(0.000000) vcan0 ${id.toString(16).padStart(8, '0')}#${toHex(data)}\n`)
          .join(''),
      );
      await guest.sh(`canplayer -t -I ${log}`);
    }

    /** Sends again, as a tool would, when the crowded machine has let an answer time out. */
    const exchange = (
      sent: Parameters<typeof send>,
      check: (heard: N2kMessage[], written: string) => void,
      src = 35,
    ) =>
      vi.waitFor(
        async () => {
          const [heard, start] = [listen(), pty.received().length];
          await send(...sent);
          await vi.waitFor(() => check(heard(src), pty.received().slice(start)), {
            timeout: 8000,
            interval: 50,
          });
        },
        { timeout: 40_000 },
      );

    const heard = listen();
    await vi.waitFor(() => expect(run.output.stderr).toContain('serial number'), {
      timeout: 120_000,
      interval: 100,
    });
    await eventually(() => expect(heard().map(({ pgn }) => pgn)).toContain(129029));
    return { run, send, listen, exchange, messages, pty };
  }

  const last = (heard: N2kMessage[], pgn: number) => heard.findLast((message) => message.pgn === pgn);

  it('carries each kind of command to the serial port and back, and answers recorded tools', async () => {
    const { run, exchange, pty } = await startBridge();
    const manual = readFileSync(new URL('../../../docs/bus-control.md', import.meta.url), 'utf8');
    await guest.sh(
      manual
        .match(/^cansend .*/gm)
        .join(' && ')
        .replaceAll('can0', 'vcan0'),
    );
    await eventually(() => expect(pty.received()).toContain('$JMASK,10\r\n'));

    const rows = [
      [request(127257, 200), '$JASC,GPHPR,5', '127257: 0, 0 []'],
      [request(127257, 0), '', '127257: 0, 0 []'],
      [request(127257, -2), '', '127257: 0, 0 []'],
      [command(129538, ['01 D106']), '$JMASK,10\r\n', '129538: 0, 0 [0]'],
      [command(129538, ['08 7017']), '$JAGE,60\r\n', '129538: 0, 0 [0]'],
      [command(129538, ['06 00']), '$JDIFF,NONE\r\n', '129538: 0, 0 [0]'],
      [command(129538, ['09 CE040000', '0A 01']), '$JALT,ALWAYS,12.3\r\n', '129538: 0, 0 [0 0]'],
      [command(129538, ['01 9729']), '', '129538: 0, 0 [3]'],
      [command(129546, ['01 C409', '02 02', '03 07']), '$JRAIM,25,7,2\r\n', '129546: 0, 0 [0 0 0]'],
      [command(129550, ['02 4A790000', '03 02']), '$GPMSK,310.5,M,100,M\r\n', '129550: 0, 0 [0 0]'],
      [command(129550, ['05 02']), '$JDIFF,BEACON\r\n', '129550: 0, 0 [0]'],
      [command(60928, ['03 02']), '', '60928: 0, 0 [0]'],
      [command(129033, ['03 3C00']), '', '129033: 0, 0 [0]'],
      [command(127258, ['05 2FF9']), '', '127258: 0, 0 [0]'],
      [command(127250, [], 4), '', '127250: 0, 0 []'],
      [command(126998, [typed('$JRESET')]), '', '126998: 3, 0 [4]'],
      [command(126998, [typed('$JATT,HBIAS,1.5')]), '$JATT,HBIAS,1.5\r\n', '126998: 0, 0 [0]'],
    ];
    for (const [data, bytes, acknowledge] of rows) {
      await exchange([{ data }], (heard, written) => {
        expect(acknowledges(heard)).toContain(acknowledge);
        expect(written).toContain(bytes);
      });
    }

    const readBack = {
      60928: { deviceInstanceLower: 2 },
      126998: { installationDescription2: expect.stringMatching(/^\$>/) },
      127258: { source: 'Manual', variation: -0.1745 },
      129033: { localOffset: '01:00:00' },
      129538: { svElevationMask: 0.1745, antennaAltitudeFor2dMode: 12.3 },
      129546: { radialPositionErrorMaximumThreshold: 25 },
      129550: { frequency: 310_500, differentialSource: 'MSK Beacon' },
      129551: { frequency: 310_500 },
    };
    await exchange(
      Object.keys(readBack).map((pgn) => ({ pgn: 59904, data: pgnHex(Number(pgn)) })),
      (heard) => {
        for (const [pgn, fields] of Object.entries(readBack))
          expect(canboatFields(last(heard, Number(pgn)))).toMatchObject(fields);
        expect(last(heard, 127250).priority).toBe(4);
      },
    );

    await exchange([{ pgn: 126720, data: `FE9F47320107${toHex(Buffer.from('$JATT,HBIAS'))}` }], (heard) =>
      expect(Buffer.from(last(heard, 126720).data).toString('latin1')).toContain(
        'G2\x02\x07\x00\x00\x01$>JATT,HBIAS,1.5',
      ),
    );

    for (const name of ['start', 'pgn-127251-200ms', 'pgn-130578to130846-off']
      .map((part) => `scx20-setting-tool-${part}.raw`)
      .concat('sample-single.raw.txt', 'dirona-actisense-serial.raw')) {
      const distinct = [
        ...new Map(
          capturedRequests(name, 35).map((asked) => [`${asked.dst} ${toHex(asked.data)}`, asked]),
        ).values(),
      ];
      await exchange(distinct, (heard) =>
        expect(describeAnswers(heard)).toEqual(expect.arrayContaining(distinct.flatMap(expectedAnswers))),
      );
    }
    expect(run.output.stderr).toContain('from bus address 9: $JAGE,60: accepted');
    expect(await run.stop()).toBe(0);
  });

  it('wins, loses, ties, is commanded and runs out of addresses', async () => {
    const { run, send, listen, exchange, messages } = await startBridge();
    const name = () => toHex(messages.findLast(({ pgn, data }) => pgn === 60928 && data[7] === 0xc0).data);
    const claim = (src: number, data: string) => ({ pgn: 60928, priority: 6, src, dst: 255, data });
    const [lowest, highest] = ['00'.repeat(8), 'FF'.repeat(8)];
    const sendsData = (heard: N2kMessage[]) => expect(heard.map(({ pgn }) => pgn)).toContain(129029);
    const known = name();

    await exchange([claim(35, highest)], (heard) => {
      expect(toHex(last(heard, 60928).data)).toBe(known);
      sendsData(heard);
    });
    await exchange([claim(35, lowest)], sendsData, 36);
    await exchange([{ pgn: 65240, dst: 255, data: `${known}50` }], sendsData, 80);
    // A twin that claims twice is not going to yield.
    await exchange([claim(80, known), claim(80, known)], sendsData, 81);
    expect(name()).not.toBe(known);

    const heard = listen();
    const everyAddress = Array.from({ length: 252 }, (_, index) => claim((82 + index) % 252, lowest));
    await send(...everyAddress);
    await eventually(() => expect(heard(254).map(({ data }) => toHex(data))).toContain(name()));
    // The rivals do not defend their addresses, so the next attempt succeeds.
    await eventually(() => expect(run.output.stderr).toMatch(/addresses are taken[^]*claimed address/));
    expect(await run.stop()).toBe(0);
  });
});

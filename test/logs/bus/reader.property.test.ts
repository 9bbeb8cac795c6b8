import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { detectBusFormat } from '../../../src/logs/bus/detect.js';
import { OUTPUT_FORMATS } from '../../../src/logs/bus/writer.js';
import { type CanFrame, isAddressable, type N2kMessage } from '../../../src/n2k/frame.js';
import { read, written } from './helpers.js';
import * as samples from './samples.js';

const { asFrame, eblRecords, iKonvertLine, ngt1Packet, pcapFile, pcdinLine } = samples;

const messagesOf = (pgns: number[], minLength: number, maxLength: number) =>
  fc
    .record({
      pgn: fc.constantFrom(...pgns),
      priority: fc.nat(7),
      src: fc.nat(254),
      dst: fc.nat(255),
      data: fc.uint8Array({ minLength, maxLength, size: 'max' }),
    })
    .map((message) => ({ ...message, dst: isAddressable(message.pgn) ? message.dst : 255 }));

const single = messagesOf([59904, 61184, 65300, 127250, 128000], 1, 8);
const fast = [126208, 129029, 130900];
const anyMessage = fc.oneof(single, messagesOf(fast, 1, 9), messagesOf(fast, 1, 223));

type Build = (messages: N2kMessage[]) => Buffer;
const each =
  (record: (message: N2kMessage, timeMs: number) => string | Buffer, header: string | Buffer = ''): Build =>
  (messages) =>
    Buffer.concat(
      [header, ...messages.map((message, at) => record(message, at * 10))].map((part) => Buffer.from(part)),
    );
const eachFrame = (record: (frame: CanFrame, timeMs: number) => string | Buffer, header?: string | Buffer) =>
  each((message, timeMs) => record(asFrame(message), timeMs), header);
const recorded = fc.oneof(
  messagesOf([59904], 3, 3),
  messagesOf([61184, 127250], 8, 8),
  messagesOf([126208, 129029], 1, 223),
);

const FORMATS: [string, Build, fc.Arbitrary<N2kMessage>][] = [
  ...OUTPUT_FORMATS.map((format): (typeof FORMATS)[number] => [
    format,
    (messages) =>
      Buffer.from(
        written(format, (writer) => messages.forEach((message, at) => writer.writeMessage(message, at))),
      ),
    anyMessage,
  ]),
  ['iKonvert', each(iKonvertLine), anyMessage],
  ['PCDIN', each(pcdinLine), anyMessage.map((message) => ({ ...message, priority: 6, dst: 255 }))],
  ['NGT-1', each(ngt1Packet), anyMessage],
  ['EBL', each(eblRecords), anyMessage],
  ['pcap', (messages) => pcapFile(messages.map((message, at) => [asFrame(message), at])), single],
  ['pcapng', eachFrame(samples.pcapngPacket, samples.pcapngHeader()), single],
  ['PCAN trace', eachFrame(samples.trcLine, ';$FILEVERSION=1.1\r\n'), single],
  ['ASC', eachFrame(samples.ascLine, 'base hex  timestamps absolute\n'), single],
  [
    'BLF',
    eachFrame((frame, timeMs) => samples.blfContainer(samples.blfFrame(frame, timeMs)), samples.BLF_HEADER),
    single,
  ],
  ['SavvyCAN', eachFrame(samples.savvyCanRow, samples.SAVVYCAN_HEADER), single],
  ['python-can CSV', eachFrame(samples.pythonCanRow, samples.PYTHON_CAN_HEADER), single],
  ['Garmin', each(samples.garminRow, samples.GARMIN_HEADER), anyMessage],
  ['OpenCPN raw', each(samples.openCpnRawLine), anyMessage],
  ['OpenCPN CSV', each(samples.openCpnRow, samples.OPENCPN_HEADER), anyMessage],
  ['Signal K', each(samples.signalKLine), anyMessage],
  ['Voyage Recorder', each(samples.voyageRecord, samples.VOYAGE_HEADER), recorded],
];

describe.each(FORMATS)('%s', (name, build, message) => {
  const messages = fc.array(message, { minLength: 1, maxLength: 6 });

  it('gives back the messages, in chunks of any size', () => {
    fc.assert(
      fc.property(messages, fc.integer({ min: 1, max: 200 }), (sent, chunkBytes) => {
        expect(read(build(sent), chunkBytes)).toMatchObject({ messages: sent, skips: [] });
      }),
    );
  });

  it('survives any damage, and keeps what came before it', () => {
    fc.assert(
      fc.property(messages, messages, fc.uint8Array(), fc.nat(), (before, after, noise, place) => {
        const intact = build(before);
        const log = build([...before, ...after]);
        const at = intact.length + (place % (log.length - intact.length));
        const damaged = Buffer.concat([log.subarray(0, at), noise, log.subarray(at + 1)]);
        const found = read(damaged, 64, detectBusFormat(intact)!).messages;
        expect(found.slice(0, before.length)).toMatchObject(before);
      }),
    );
  });

  it('finds its way back after noise', () => {
    fc.assert(
      fc.property(messages, fc.uint8Array({ maxLength: 40 }), (sent, noise) => {
        // The first records after the noise may be taken for a part of it.
        // Without marks, that may last until the time has stood still for 64 records.
        const count = name === 'Voyage Recorder' ? 200 : 20;
        const log = build([sent[0], ...Array<N2kMessage>(count).fill(sent.at(-1)!)]);
        const at = build([sent[0]]).length;
        const found = read(
          Buffer.concat([log.subarray(0, at), noise, log.subarray(at)]),
          Infinity,
          detectBusFormat(log)!,
        );
        expect(found.messages.at(-1)).toMatchObject(sent.at(-1)!);
      }),
    );
  });
});

it('takes random bytes for no format', () => {
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 2000, size: 'max' }), (bytes) => {
      expect(detectBusFormat(bytes)).toBeNull();
    }),
  );
});

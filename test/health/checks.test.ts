import { describe, expect, it } from 'vitest';
import { judgeInterface } from '../../src/health/checks/bus.js';
import type { PortFacts, Reception } from '../../src/health/checks/facts.js';
import { judgeModule, judgePort } from '../../src/health/checks/machine.js';
import type { Outcome } from '../../src/health/checks/outcome.js';
import { judgeReception } from '../../src/health/checks/receiver.js';
import { parseCanSettings } from '../../src/links/socketcan/settings.js';
import { about } from '../../src/tools/doctor/finding.js';
import { formatReport } from '../../src/tools/doctor/report.js';

const faults = (outcomes: Outcome[]) =>
  about('', outcomes)
    .filter(({ status }) => status !== 'ok')
    .map(({ status, check, cure }) => `${status} ${check}: ${cure}`);

const expectFaults = (outcomes: Outcome[], expected: RegExp[]) =>
  expect(faults(outcomes)).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));

describe('a CAN controller', () => {
  /** The shape of `ip -details -statistics -json link show`, for a healthy MCP2515. */
  function judge({
    data = {},
    busOff = 0,
    frameCount = 0,
    txqlen = 10,
    isShared = false,
    canLimitOwnFrames = true,
  }) {
    const info_data = {
      state: 'ERROR-ACTIVE',
      restart_ms: 100,
      berr_counter: { tx: 0, rx: 0 },
      bittiming: { bitrate: 250000 },
      ...data,
    };
    const linkinfo = { info_kind: 'can', info_data, info_xstats: { bus_off: busOff } };
    return judgeInterface({
      name: 'can0',
      state: { kind: 'up', index: 3, hasCarrier: true },
      settings: parseCanSettings(JSON.stringify([{ qdisc: 'pfifo_fast', txqlen, linkinfo }])),
      queueUse: { isShared, canLimitOwnFrames },
      traffic: { kind: 'listened', frameCount, sources: frameCount ? [7] : [] },
      stuckFrames: 0,
    });
  }

  it.each([
    ['healthy', { frameCount: 9 }, []],
    ['with a long queue', { frameCount: 9, txqlen: 1000 }, []],
    ['with a tiny queue', { frameCount: 9, txqlen: 2 }, [/^warning queue-length: .*txqueuelen 10$/]],
    [
      'shared, with 10 frames',
      { frameCount: 9, isShared: true },
      [/^warning queue-length: .*txqueuelen 128$/],
    ],
    ['shared, with 128 frames', { frameCount: 9, isShared: true, txqlen: 128 }, []],
    [
      'with a long queue that we would fill',
      { frameCount: 9, txqlen: 128, canLimitOwnFrames: false },
      [/^warning queue-length: .*txqueuelen 10$/],
    ],
    [
      'shared, with a long queue that we would fill',
      { frameCount: 9, txqlen: 128, isShared: true, canLimitOwnFrames: false },
      [/^warning queue-length: Leave the queue(?!.*txqueuelen)/],
    ],
    ['on a silent bus', {}, [/^warning traffic: .*power/]],
    [
      'listening only',
      { frameCount: 9, data: { ctrlmode: ['LISTEN-ONLY'] } },
      [/^failed state: .*type can listen-only off/],
    ],
    [
      'that nobody acknowledges',
      { data: { state: 'ERROR-PASSIVE', berr_counter: { tx: 128, rx: 0 } } },
      [/^failed state/, /^warning error-counters/, /^failed traffic: .*another device/],
    ],
    [
      'with receive errors',
      { frameCount: 9, data: { berr_counter: { tx: 0, rx: 96 } } },
      [/^warning error-counters/],
    ],
    ['that has been bus-off', { frameCount: 9, busOff: 2 }, [/^warning error-counters: .*60 ohms/]],
  ])('%s', (_, facts, expected) => expectFaults(judge(facts), expected));
});

describe('a serial port', () => {
  const FREE: PortFacts = {
    path: '/dev/ttyUSB0',
    exists: true,
    isPermitted: true,
    group: 'uucp',
    holders: [],
    isConsole: false,
    stablePath: null,
  };

  it.each([
    ['free', {}, []],
    ['absent', { exists: false }, [/^failed port: Check the cable/]],
    ['forbidden', { isPermitted: false }, [/^failed port: .*sudo usermod -aG uucp \$USER$/]],
    ["root's alone", { isPermitted: false, group: 'root' }, [/^failed port: .*chgrp dialout \/dev\/ttyUSB0/]],
    ['the console', { isConsole: true }, [/^failed port: .*do_serial_cons 1$/]],
    [
      'held by gpsd',
      { holders: [{ pid: 9, name: 'gpsd' }] },
      [/^failed port: .*disable --now gpsd.socket gpsd$/],
    ],
    [
      'held by the bridge',
      { holders: [{ pid: 9, name: 'gnss2n2k' }] },
      [/^warning port: .*systemctl stop gnss2n2k$/],
    ],
    ['with a steadier name', { stablePath: '/dev/serial/by-id/usb-a' }, [/^warning port-name: Use .*usb-a$/]],
  ])('%s', (_, facts, expected) => expectFaults(judgePort({ ...FREE, ...facts }, true), expected));

  it('that nobody named cannot fail a survey', () => {
    expectFaults(judgePort({ ...FREE, isConsole: true }, false), [/^warning port/]);
  });
});

describe('a receiver', () => {
  const HEARD: Reception = {
    kind: 'listened',
    isWritable: true,
    givenBaud: 19200,
    foundBaud: 19200,
    hadBytes: true,
    seconds: 3,
    countsByType: new Map([['GGA', 30]]),
    damagedCount: 0,
  };

  it.each([
    ['healthy', {}, []],
    ['joined in mid-sentence', { damagedCount: 1 }, []],
    ['on a bad cable', { damagedCount: 5 }, [/^warning messages: .*ground/]],
    [
      'silent, as from the factory',
      { hadBytes: false, countsByType: new Map() },
      [/^warning messages: .*factory.*power/],
    ],
    [
      'silent, and beyond commands',
      { hadBytes: false, countsByType: new Map(), isWritable: false },
      [/^failed messages: .*power/],
    ],
    ['unreadable', { countsByType: new Map() }, [/^failed messages: .*swap A and B/]],
  ])('%s', (_, facts, expected) => expectFaults(judgeReception({ ...HEARD, ...facts }, []), expected));
});

it('a missing native module fails only where it is needed', () => {
  const fault = { problem: 'It did not load.', cure: 'Build it.' };
  const statuses = [true, false].map(
    (isNeeded) => about('', [judgeModule({ name: 'socketcan', fault, isNeeded })])[0]!.status,
  );
  expect(statuses).toEqual(['failed', 'warning']);
});

it('the report puts each cure on its own line, and keeps a process name as text', () => {
  expect(
    formatReport([
      { subject: 'can0', check: 'interface', status: 'ok', code: null, text: 'Up.', cure: null },
      {
        subject: 'can0',
        check: 'port',
        status: 'failed',
        code: 'port-held',
        text: 'Held by \x1b[2J.',
        cure: 'Run: this',
      },
    ]),
  ).toBe(
    'can0\n  ok       Up.\n  FAILED   Held by \\x1b[2J.\n           Run: this\n\nFailed: 1. Warnings: 0.\n',
  );
});

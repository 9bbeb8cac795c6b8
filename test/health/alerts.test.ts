import { describe, expect, it } from 'vitest';
import { encode, headingPgn, positionRapidPgn } from '../../pgn/index.js';
import { parseConfig } from '../../src/bridge/config/parse-config.js';
import { wantedPgns } from '../../src/bridge/wanted-pgns.js';
import { FRESH_STATE } from '../../src/bridge/state/saved-state.js';
import { ALERT_RULES } from '../../src/health/alerts/rules.js';
import { KINDS_BY_CODE } from '../../src/health/catalogue.js';
import { encodeName, encodeProduct } from '../../src/n2k/identity.js';
import { loadMakerNames } from '../../src/service/maker-names.js';
import { StatusBoard } from '../../src/web/status-board.js';
import { NAME, PRODUCT } from '../n2k/network.js';
import { sentence, toHex } from '../support/bytes.js';
import { canboatFields } from '../support/canboat.js';
import { type Heard, ofPgn } from '../support/conversion.js';
import { rig, type RigOptions } from '../support/rig.js';
import { clockText, gga, NOON } from '../support/sentences.js';

const hpr = (seconds: number, degrees: number, type = 'N') =>
  `PSAT,HPR,${clockText(seconds)},${degrees},1.0,2.0,${type}`;

const ON = '[alerts]\nenabled = true\n';
const DISPLAY_NAME = '0900C0FF0082F0C0';
const [ACKNOWLEDGE, SILENCE, TEST] = ['FC', 'FD', 'FF'];
const makerNames = await loadMakerNames();

function boat(options: RigOptions = {}) {
  const bench = rig({ toml: ON, makerNames, receiver: { maxRateHz: 1 }, ...options });
  const { tool, clock, feed, bridge } = bench;
  const all = (pgn: number) => ofPgn(tool.messages, pgn);
  /** Each change of an alert that the bus has seen, as canboatjs reads it. */
  function story() {
    const last = new Map<number, string>();
    const isNew = ({ data }: Heard, index: number, list: Heard[]) =>
      index === 0 || toHex(data) !== toHex(list[index - 1]!.data);
    return all(126983)
      .filter(isNew)
      .flatMap((message) => {
        const { alertId, alertState, alertOccurrenceNumber } = canboatFields(message);
        const line = `${alertId}.${alertOccurrenceNumber} ${alertState}`;
        return last.get(alertId) === line ? [] : (last.set(alertId, line), [line]);
      });
  }
  /** A display answers with the first 16 bytes of the alert, its own NAME and the command. */
  const answer = (command: string, identity = all(126983).at(-1)!.data.subarray(0, 16)) =>
    tool.send(126984, 255, toHex(identity) + DISPLAY_NAME + command);
  function play(seconds: number, make: (at: number) => string[]) {
    for (let count = 0; count < seconds; count++) {
      clock.runFor(1000);
      for (const body of make(NOON + clock.nowMs / 1000)) feed(sentence(body));
    }
  }
  const texts = () => [...new Set(all(126985).map((message) => canboatFields(message).alertTextDescription))];
  const status = () => new StatusBoard(bridge).status(clock.nowMs);
  return { ...bench, all, story, answer, play, texts, status };
}

/** Twenty seconds after a heading was lost. */
function withoutHeading(options: RigOptions = {}) {
  const lost = boat(options);
  lost.clock.runFor(10_000);
  lost.receiver.headingLost = true;
  lost.clock.runFor(20_000);
  return lost;
}

it('every code that raises an alert is in the catalogue', () => {
  expect(ALERT_RULES.flatMap(({ codes }) => codes).filter((code) => !KINDS_BY_CODE.has(code))).toEqual([]);
});

it('a lost heading is an alarm with its text first, which ends, and returns as a new occurrence', () => {
  const { all, story, receiver, clock, status, tool } = withoutHeading();
  const [text, first] = [all(126985)[0]!, all(126983)[0]!];
  expect(tool.messages.indexOf(text)).toBeLessThan(tool.messages.indexOf(first));
  expect(first.atMs).toBeGreaterThanOrEqual(15_000);
  expect(first.atMs).toBeLessThan(17_000);
  expect(canboatFields(first)).toMatchObject({
    alertType: 'Alarm',
    alertCategory: 'Technical',
    acknowledgeSupport: 'Yes',
    temporarySilenceSupport: 'Yes',
    acknowledgeStatus: 'No',
    thresholdStatus: 'Threshold Exceeded',
  });
  expect(canboatFields(text).alertTextDescription).toBe('Heading is lost');
  expect(toHex(text.data.subarray(0, 16))).toBe(toHex(first.data.subarray(0, 16)));
  expect(toHex(first.data.subarray(5, 13))).toBe(toHex(all(60928)[0]!.data));
  expect(status().alerts).toEqual([{ name: 'lost_heading', text: 'Heading is lost', state: 'active' }]);
  expect(status().conditions.map(({ code }) => code)).toContain('alert-raised');

  receiver.headingLost = false;
  clock.runFor(12_000);
  expect(
    all(126983)
      .slice(-6)
      .map((message) => canboatFields(message).alertState),
  ).toEqual(['Active', ...Array(5).fill('Normal')]);
  expect(tool.listen(10_000).filter(({ pgn }) => pgn >= 126983 && pgn <= 126985)).toEqual([]);
  receiver.headingLost = true;
  clock.runFor(10_000);
  expect(story()).toEqual(['2.1 Active', '2.1 Normal', '2.2 Active']);
});

it.each<[string, number, string, (at: number) => string[]]>([
  ['lost_fix', 1, 'No fix', (at) => [gga(at, { quality: 0 }), hpr(at, 10)]],
  ['lost_fix', 1, 'The position is dead-reckoned', (at) => [gga(at, { quality: 6 }), hpr(at, 10)]],
  ['lost_heading', 2, 'Heading is lost', (at) => [gga(at, { quality: 2 })]],
  [
    'coasting_heading',
    3,
    'Heading is coasting on the gyro',
    (at) => [gga(at, { quality: 2 }), hpr(at, 10, 'G')],
  ],
  [
    'unsafe_position',
    4,
    'The position is unsafe',
    (at) => [gga(at, { quality: 2 }), hpr(at, 10), `PSAT,GBS,${clockText(at)},90,90,90,7,0.1,80,5,2`],
  ],
  ['lost_corrections', 5, 'The fix has lost its corrections', (at) => [gga(at, { quality: 1 }), hpr(at, 10)]],
])('%s is alert %d, "%s", unless it is turned off', (name, id, text, make) => {
  const [on, off, never] = [ON, `${ON}${name} = false`, ''].map((toml) => {
    const each = boat({ receiver: null, toml });
    each.play(6, (at) => [gga(at, { quality: 2 }), hpr(at, 10)]);
    each.play(20, make);
    return each;
  });
  expect([on!.story(), on!.texts()]).toEqual([[`${id}.1 Active`], [text]]);
  expect([off!.story(), never!.story(), never!.status().alerts]).toEqual([[], [], null]);
});

it('asks the receiver for its integrity check only while that alert is on', () => {
  const asked = [ON, `${ON}unsafe_position = false`, ''].map((toml) => {
    const { clock, commands } = boat({ toml });
    clock.runFor(5000);
    return commands.includes('$JASC,GPGBS,1');
  });
  expect(asked).toEqual([true, false, false]);
});

it("the kernel's filters let through what alerts and the comparison read", () => {
  const needed = [126984, 127250, 127258, 129025, 129029];
  expect(wantedPgns({ config: parseConfig(ON) })).toEqual(expect.arrayContaining([...needed, 60928, 126996]));
  for (const pgn of needed) expect(wantedPgns({ config: parseConfig('') })).not.toContain(pgn);
});

it('a feed of corrections that stops raises the alert although the fix falls back on SBAS', () => {
  const { bridge, clock, story } = boat();
  clock.runFor(10_000);
  const conditions = [KINDS_BY_CODE.get('corrections-stopped')!.example];
  bridge.take({ kind: 'conditions', source: 'test', conditions }, clock.nowMs);
  clock.runFor(20_000);
  expect(story()).toEqual(['5.1 Active']);
});

describe('no alert is raised', () => {
  it('by a cold start of four minutes, with a bias to put back and a heading that comes later still', () => {
    const state = { ...FRESH_STATE, receiverCommands: ['$JATT,HBIAS,90'] };
    const { receiver, clock, story } = boat({ state });
    receiver.fixLost = receiver.headingLost = true;
    clock.runFor(240_000);
    receiver.fixLost = false;
    clock.runFor(60_000);
    receiver.headingLost = false;
    clock.runFor(10_000);
    expect(story()).toEqual([]);
  });

  it('by switching the boat on beside a bridge that never stops, until the start has lasted too long', () => {
    const { bridge, clock, play, story } = boat({ receiver: null });
    play(10, (at) => [gga(at)]);
    bridge.take({ kind: 'bus-down' }, clock.nowMs);
    clock.runFor(120_000);
    bridge.take({ kind: 'bus-up' }, clock.nowMs);
    play(590, (at) => [gga(at, { quality: 0 })]);
    expect(story()).toEqual([]);
    play(15, (at) => [gga(at, { quality: 0 })]);
    // The first occurrence began and ended while the bus was off.
    expect(story()).toEqual(['1.2 Active']);
  });

  it('by short gaps, and only one by a fix that comes and goes', () => {
    const { play, story } = boat({ receiver: null });
    const flicker = (goodSeconds: number, lostSeconds: number) => {
      for (let round = 0; round < 5; round++) {
        play(goodSeconds, (at) => [gga(at)]);
        play(lostSeconds, (at) => [gga(at, { quality: 0 })]);
      }
    };
    flicker(6, 4);
    expect(story()).toEqual([]);
    flicker(3, 8);
    expect(story()).toEqual(['1.1 Active']);
  });
});

it('a short loss of the bus does not hide an alert', () => {
  const { bridge, clock, tool } = withoutHeading();
  bridge.take({ kind: 'bus-down' }, clock.nowMs);
  clock.runFor(20_000);
  bridge.take({ kind: 'bus-up' }, clock.nowMs);
  expect(canboatFields(ofPgn(tool.listen(2000), 126983)[0]!).alertState).toBe('Active');
});

describe('a display', () => {
  it('silences an alert for 30 s, and acknowledges it for good, even where the bus may change nothing', () => {
    const { answer, clock, story, all } = withoutHeading({ toml: `control = "off"\n${ON}` });
    answer(SILENCE);
    clock.runFor(10);
    expect(canboatFields(all(126983).at(-1)!)).toMatchObject({
      alertState: 'Silenced',
      temporarySilenceStatus: 'Yes',
    });
    clock.runFor(29_000);
    expect(story().at(-1)).toBe('2.1 Silenced');
    clock.runFor(2000);
    answer(ACKNOWLEDGE);
    answer(SILENCE);
    clock.runFor(60_000);
    expect(story()).toEqual(['2.1 Active', '2.1 Silenced', '2.1 Active', '2.1 Acknowledged']);
    expect(canboatFields(all(126983).at(-1)!).acknowledgeStatus).toBe('Yes');
    expect(toHex(all(126983).at(-1)!.data.subarray(17, 25))).toBe(DISPLAY_NAME);
  });

  it("does not settle it by an answer to another's alert, to an earlier one, or by a test or a cut message", () => {
    const { answer, clock, story, all, tool } = withoutHeading();
    const identity = all(126983)[0]!.data.subarray(0, 16);
    // The system, the id, the lowest and highest byte of the NAME, and the occurrence.
    for (const place of [1, 3, 5, 12, 15])
      answer(
        ACKNOWLEDGE,
        identity.map((byte, index) => byte ^ (index === place ? 3 : 0)),
      );
    answer(TEST);
    tool.send(126984, 255, identity);
    clock.runFor(2000);
    expect(story()).toEqual(['2.1 Active']);
  });

  it('gets no flood back for a flood of answers', () => {
    const { answer, tool, all } = withoutHeading();
    const identity = all(126983)[0]!.data.subarray(0, 16);
    for (let count = 0; count < 200; count++) answer(count % 2 ? ACKNOWLEDGE : SILENCE, identity);
    expect(ofPgn(tool.listen(100), 126983)).toHaveLength(2);
  });

  it('asks for the text by id and NAME, and finds the PGNs in the lists', () => {
    const { tool, all } = withoutHeading();
    const request = (id: string) => `00 09F001 FFFFFFFF FFFF 02 05 ${id} 06 ${toHex(all(60928)[0]!.data)}`;
    tool.listen(1200);
    expect(ofPgn(tool.ask(126208, 35, request('0200')), 126985)).toHaveLength(1);
    expect(ofPgn(tool.ask(126208, 35, request('0900')), 126985)).toHaveLength(0);
    const [sent, received] = ofPgn(tool.ask(59904, 35, '00EE01'), 126464).map((message) =>
      canboatFields(message)
        .list.map(({ pgn }: { pgn: number }) => pgn)
        .filter((pgn: number) => pgn >= 126983 && pgn <= 126985),
    );
    expect([sent, received]).toEqual([[126983, 126985], [126984]]);
  });
});

describe('another source', () => {
  /** A device at address 9 sends where the boat truly is and points, but for these errors. */
  function beside({ northDeg = 0, turnDeg = 0, reference = 0, toml = ON, modelId = 'GPS 24xd' }) {
    const bench = boat({ toml: `${toml}[data]\nvariation_deg = 20\n` });
    const { tool, clock, receiver } = bench;
    tool.send(60928, 255, encodeName({ ...NAME, manufacturerCode: 229 }));
    tool.send(126996, 255, encodeProduct({ ...PRODUCT, modelId }));
    for (let second = 0; second < 50; second++) {
      clock.runFor(1000);
      const { latitudeDeg, longitudeDeg, headingDeg } = receiver.truth(clock.nowMs);
      tool.send(129025, 255, encode(positionRapidPgn, { latitudeDeg: latitudeDeg + northDeg, longitudeDeg }));
      const headingRad = ((headingDeg + turnDeg) * Math.PI) / 180;
      tool.send(
        127250,
        255,
        encode(headingPgn, { sid: 0, headingRad, deviationRad: null, variationRad: null, reference }),
      );
    }
    return { ...bench, found: bench.status().conditions.filter(({ code }) => code.endsWith('-disagrees')) };
  }

  it('that agrees, by a magnetic heading and 20° of variation, is only listed', () => {
    const { found, story, status } = beside({ turnDeg: -20, reference: 1, northDeg: 0.0003 });
    expect([found, story()]).toEqual([[], []]);
    expect(
      status()
        .comparedSources!.map(({ difference }) => difference.quantity)
        .sort(),
    ).toEqual(['heading', 'position']);
  });

  it('that is a kilometre off is named by maker and model, and our data stays as it is', () => {
    // 0.009° of latitude is 1001 m, and the boat moves 3 m between two messages.
    const [compared, alone] = [ON, `${ON}[compare]\nenabled = false\n`].map((toml) =>
      beside({ northDeg: 0.009, toml }),
    );
    expect(compared!.found).toMatchObject([
      {
        code: 'position-disagrees',
        cause: expect.stringMatching(/(99\d|100\d) m .* Garmin GPS 24xd at address 9/),
      },
    ]);
    expect([compared!.story(), compared!.texts()]).toEqual([
      ['6.1 Active'],
      ['Position differs from Garmin GPS 24xd'],
    ]);
    expect(alone!.found).toEqual([]);
    for (const pgn of [127250, 129025, 129029])
      expect(compared!.all(pgn).map(({ data }) => toHex(data))).toEqual(
        alone!.all(pgn).map(({ data }) => toHex(data)),
      );
  });

  it.each([
    [{ turnDeg: 30 }, 'heading-disagrees warning', ['7.1 Active']],
    [{ turnDeg: 30, reference: 1 }, 'compass-disagrees note', ['8.1 Active']],
    [{ turnDeg: 30, toml: '[compare]\nenabled = true\n' }, 'heading-disagrees warning', []],
    [{ turnDeg: 30, toml: `${ON}[compare]\nenabled = false\n` }, '', []],
    [{ northDeg: 0.002 }, 'position-disagrees warning', ['6.1 Active']],
    [{ northDeg: 0.002, toml: `${ON}[compare]\nantenna_distance_m = 300\n` }, '', []],
  ])('with %j gives "%s"', (errors, condition, alerts) => {
    const { found, story } = beside(errors);
    expect([found.map(({ code, severity }) => `${code} ${severity}`).join(), story()]).toEqual([
      condition,
      alerts,
    ]);
  });

  it('puts no control character of its name on the displays', () => {
    expect(beside({ turnDeg: 30, modelId: 'A\x1b[2J\n' }).texts()).toEqual([
      'Heading differs from Garmin A?[2J?',
    ]);
  });
});

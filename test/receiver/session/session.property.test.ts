import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseCommand } from '../../../src/receiver/commands/parse.js';
import { rateCommandText, SOURCES } from '../../../src/receiver/plan/outputs.js';
import { planOutputs, portLoad } from '../../../src/receiver/plan/plan.js';
import { QUERIES, type SettingsTopic } from '../../../src/receiver/session/settings.js';
import { scripted, serial, USUAL_NEEDS } from './harness.js';

const kinds = Object.keys(SOURCES).filter((content) => content !== 'fixDetails');
const needs = fc.dictionary(fc.constantFrom(...kinds), fc.double({ min: 0.001, max: 50, noNaN: true }));

it('every plan is made of catalogued commands, within the subscription and the port', () => {
  const bauds = fc.constantFrom(4800, 9600, 19200, 38400, 115200);
  fc.assert(
    fc.property(
      needs,
      bauds,
      fc.constantFrom(1, 5, 10, 20, 50),
      fc.boolean(),
      (wanted, baud, maxRateHz, multiGnss) => {
        const subscription = { maxRateHz, multiGnss, options: [] };
        const limits = { baud, subscription, hasHeading: true, found: new Map(), refusedHz: new Map() };
        const outputs = planOutputs(wanted, limits);
        expect(portLoad(outputs, limits)).toBeLessThanOrEqual(0.9);
        for (const [name, hz] of outputs) {
          expect(hz).toBeLessThanOrEqual(maxRateHz);
          expect(parseCommand(rateCommandText(name, hz)).ok).toBe(true);
        }
      },
    ),
  );
});

const field = fc.oneof(
  fc.constantFrom(
    ...'SHOW SUMMARY ASC BIN BAUD MASK ALT MSEP GPGGA GPHDT BIAS:H=1 FAILED 0 1 3 -4 .2 1e999'.split(' '),
  ),
  fc.stringMatching(/^[A-Z\d.=/ ]{0,8}$/),
);
const replyTo = (command: string) =>
  fc.array(
    fc.oneof(
      fc.nat(2000),
      fc.constantFrom('$>', '$>Unknown', '$>Saving Configuration', '$>Save Complete'),
      fc
        .array(field, { maxLength: 9 })
        .map((fields) => [`$>${command.slice(1).split(',')[0]}`, ...fields].join()),
    ),
    { maxLength: 4 },
  );
const questions = [
  '$JI',
  '$JT',
  '$JK',
  '$JK,SHOW',
  '$JASC,GPHDT,10',
  ...Object.values(QUERIES).map(({ text }) => text),
];

it('whatever the receiver answers, every caller hears back once, and no number is NaN', () => {
  const script = fc.record(Object.fromEntries(questions.map((text) => [text, replyTo(text)])), {
    requiredKeys: [],
  });
  fc.assert(
    fc.property(script, needs, fc.nat(3000), (replies, wanted, delayMs) => {
      const { clock, session, written } = scripted(replies as never, { needs: USUAL_NEEDS }, serial(19200));
      const outcomes: unknown[] = [];
      clock.runFor(delayMs);
      const topics = Object.keys(QUERIES) as SettingsTopic[];
      for (const topic of topics) session.read(topic, clock.nowMs, (outcome) => outcomes.push(outcome));
      session.setNeeds(wanted, clock.nowMs, (outcome) => outcomes.push(outcome));
      // A receiver that begins a save at every question, and ends none, takes 15 s for each step of its set-up.
      do clock.runFor(120_000);
      while (outcomes.length <= topics.length && clock.nowMs < 3_600_000);
      expect(outcomes).toHaveLength(topics.length + 1);
      expect(JSON.parse(JSON.stringify([outcomes, session.status()]))).toEqual([outcomes, session.status()]);
      expect(written.filter(({ text }) => !parseCommand(text).ok || text.includes('SAVE'))).toEqual([]);
    }),
  );
});

import fc from 'fast-check';
import { expect, it } from 'vitest';
import { positionRapidPgn } from '../../../pgn/index.js';
import { bin1, saturday } from '../../support/blocks.js';
import { converted, valuesOf } from '../../support/conversion.js';
import { clockText, gga, hdt, NOON, placeAt, rmc, vtg, zda } from '../../support/sentences.js';

const epoch = (index: number, periodSeconds: number) => {
  const seconds = NOON + index * periodSeconds;
  return [
    gga(seconds, { place: placeAt(index) }),
    rmc(seconds, { place: '5430.00,N,01015.00,E' }),
    vtg(100 + index),
    hdt(index),
    zda(seconds),
    `GPGSA,A,3,05,70,,,,,,,,,,,1.${index},0.9,1.2`,
    `GPGSV,1,1,01,05,45,120,${30 + index}`,
    `GLGSV,1,1,01,70,45,120,${40 + index}`,
    `GPGST,${clockText(seconds)},1.${index},0.8,0.5,30.0,0.7,0.6,1.4`,
  ];
};
const PLACES = epoch(0, 1).map((_, place) => place);
const order = fc.shuffledSubarray(PLACES, { minLength: PLACES.length });

it('any order of the sentences within each epoch gives the same frames', () => {
  fc.assert(
    fc.property(
      fc.array(order, { minLength: 1, maxLength: 30 }),
      fc.constantFrom(0.1, 1),
      (orders, period) => {
        const clean = orders.flatMap((_, index) => epoch(index, period));
        const shuffled = orders.flatMap((places, index) =>
          places.map((place) => epoch(index, period)[place]!),
        );
        expect(converted(shuffled)).toEqual(converted(clean));
      },
    ),
  );
});

it('whatever the times do, conversion ends and sends only positions that the log holds', () => {
  const seconds = fc.oneof(
    fc.nat(86_399),
    fc.nat(40).map((tenths) => NOON + tenths / 10),
    fc.constantFrom(0, 86_399.9),
  );
  const message = fc.tuple(seconds, fc.nat(6)).map(([time, kind]) => {
    const choices = [
      gga(time),
      gga(time, { place: placeAt(9), quality: 0 }),
      rmc(time),
      zda(time),
      hdt(),
      vtg(),
    ];
    return choices[kind] ?? bin1(saturday(time % 86_000));
  });
  fc.assert(
    fc.property(fc.array(message, { maxLength: 40 }), (log) => {
      for (const { latitudeDeg } of valuesOf(converted(log), positionRapidPgn))
        expect([54.5, null]).toContain(latitudeDeg);
    }),
  );
});

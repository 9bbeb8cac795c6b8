import type { Constellation, SatelliteId } from '../../nav/satellite-numbers.js';
import { FULL_USED_LIST, type Satellite } from '../../nav/sky.js';
import { RAD_PER_DEG } from '../../support/units.js';
import { bearing, decimal, sentence, timeOfDay, whole } from './fields.js';
import type { Sentence } from './sentence.js';

/** The talkers of GSV. Their places, from 1, are the system IDs of GSA in NMEA 4.11. */
const TALKERS = ['GP', 'GL', 'GA', 'GB', 'GQ', 'GI'] as const;
type Talker = (typeof TALKERS)[number];

const NUMBERING: Record<Constellation, { readonly talker: Talker; readonly offset: number }> = {
  gps: { talker: 'GP', offset: 0 },
  sbas: { talker: 'GP', offset: -87 },
  glonass: { talker: 'GL', offset: 64 },
  galileo: { talker: 'GA', offset: 0 },
  beidou: { talker: 'GB', offset: 0 },
  qzss: { talker: 'GQ', offset: -192 },
  navic: { talker: 'GI', offset: 0 },
};

/** Later SBAS satellites would take the numbers of GLONASS. */
const LAST_SBAS_PRN = 151;
const SATELLITES_PER_GSV = 4;
/** The count of a list's sentences has one digit. */
const MOST_GSV_SENTENCES = 9;

function numberOf({ system, prn }: SatelliteId): string {
  return system === 'sbas' && prn > LAST_SBAS_PRN ? '' : whole(prn + NUMBERING[system].offset, 2);
}

/** The talkers that have satellites with a number, or else GP with none. */
function byTalker<Item extends SatelliteId>(satellites: readonly Item[]): [Talker, Item[]][] {
  const numbered = satellites.filter((satellite) => numberOf(satellite) !== '');
  if (numbered.length === 0) return [['GP', []]];
  return TALKERS.map((talker): [Talker, Item[]] => [
    talker,
    numbered.filter(({ system }) => NUMBERING[system].talker === talker),
  ]).filter(([, list]) => list.length > 0);
}

/** At least one, which may be empty. */
function pagesOf<Item>(items: readonly Item[], size: number): Item[][] {
  const length = Math.max(1, Math.ceil(items.length / size));
  return Array.from({ length }, (_, page) => items.slice(page * size, (page + 1) * size));
}

export const GSA: Sentence = {
  usualHz: 1,
  // Four systems.
  bytes: 4 * 71,
  kinds: ['dops'],
  extras: ['position'],
  triggers: (nav) => [nav.fixDimensions],
  companions: (nav) => [nav.hdop, nav.vdop, nav.pdop],
  payload({ nav }, _epoch, nowMs) {
    const dimensions = nav.fixDimensions.at(nowMs);
    const isAutomatic = nav.isFixModeAutomatic.at(nowMs);
    const fixMs = dimensions === null ? Infinity : nowMs;
    const lists = byTalker(dimensions === null ? [] : nav.skyLists.usage(nowMs).satellites);
    const isGpsOnly = lists.every(([talker]) => talker === 'GP');
    return lists.flatMap(([talker, used]) =>
      pagesOf(used.map(numberOf).sort(), FULL_USED_LIST).map((numbers) =>
        sentence(
          isGpsOnly ? 'GPGSA' : 'GNGSA',
          isAutomatic === null ? '' : isAutomatic ? 'A' : 'M',
          // 1 says "no fix", which a fix of unknown kind is not.
          String(dimensions ?? (nav.position.at(nowMs) === null ? 1 : '')),
          ...Array.from({ length: FULL_USED_LIST }, (_, index) => numbers[index] ?? ''),
          ...[nav.pdop, nav.hdop, nav.vdop].map((dop) => decimal(dop.at(fixMs), 2, 2)),
          ...(isGpsOnly ? [] : [String(TALKERS.indexOf(talker) + 1)]),
        ),
      ),
    );
  },
};

function sighting(satellite: Satellite): string[] {
  const azimuth = bearing(satellite.azimuthRad, 0);
  const elevation = decimal((satellite.elevationRad ?? NaN) / RAD_PER_DEG, 2, 0);
  return [
    numberOf(satellite),
    elevation && elevation.padStart(2, '0'),
    azimuth && azimuth.padStart(3, '0'),
    whole(satellite.isTracked ? satellite.snrDb : null, 2),
  ];
}

export const GSV: Sentence = {
  usualHz: 1,
  // Four systems, with twelve satellites each.
  bytes: 12 * 70,
  kinds: ['satellites'],
  extras: [],
  triggers: (nav) => [nav.sky],
  payload: ({ nav }, _epoch, nowMs) =>
    byTalker(nav.sky.at(nowMs)?.satellites(nowMs) ?? []).flatMap(([talker, all]) => {
      const inView = all.slice(0, SATELLITES_PER_GSV * MOST_GSV_SENTENCES);
      return pagesOf(inView, SATELLITES_PER_GSV).map((page, index, pages) =>
        sentence(
          `${talker}GSV`,
          ...[String(pages.length), String(index + 1), whole(inView.length, 2)],
          ...page.flatMap(sighting),
        ),
      );
    }),
};

export const GST: Sentence = {
  usualHz: 1,
  bytes: 62,
  kinds: ['errorStatistics'],
  extras: [],
  triggers: (nav) => [nav.errors],
  payload({ nav }, epoch, nowMs) {
    const errors = nav.errors.at(nowMs);
    const metres = (valueM: number | null | undefined): string => decimal(valueM, 4, 2);
    return [
      sentence(
        'GPGST',
        timeOfDay(epoch?.utcSeconds ?? null),
        ...[errors?.rmsM, errors?.majorM, errors?.minorM].map(metres),
        bearing(errors?.majorAxisRad, 1),
        ...[errors?.latitudeM, errors?.longitudeM, errors?.altitudeM].map(metres),
      ),
    ];
  },
};

import type { MessageOf } from '../../receiver/message.js';
import { bearingRadians, radians } from '../angles.js';
import { identifySatellite, namedConstellation } from '../satellite-numbers.js';
import { FULL_USED_LIST, type Sighting } from '../sky.js';
import { sigmasOnly } from './quality-sentences.js';
import { positive, type Readers, timeOfDay } from './reader.js';

const MOST_PAGES = 100;

/** Before NMEA 4.10, only the numbers tell the GSA sentences of one epoch apart. */
function usedListPart({ systemId, satelliteIds }: MessageOf<'GSA'>): number {
  return systemId ?? 16 + Math.floor(((satelliteIds[0] ?? 1) - 1) / 64);
}

function pagePart({ signalId, sentenceNumber }: MessageOf<'GSV'>): number {
  return (signalId ?? 0) * MOST_PAGES + (sentenceNumber ?? 0);
}

function sightings({ talker, satellites }: MessageOf<'GSV'>): Sighting[] {
  const named = namedConstellation(talker, null);
  const seen: Sighting[] = [];
  for (const { id, elevationDeg, azimuthDeg, snrDbHz } of satellites) {
    const satellite = identifySatellite(named, id);
    if (satellite === null) continue;
    // Receivers print zeros for a satellite whose orbit they do not know yet.
    const isPlaced = elevationDeg !== 0 || azimuthDeg !== 0;
    seen.push({
      system: satellite.system,
      prn: satellite.prn,
      elevationRad: isPlaced ? radians(elevationDeg) : null,
      azimuthRad: isPlaced ? bearingRadians(azimuthDeg) : null,
      snrDb: positive(snrDbHz),
      isTracked: positive(snrDbHz) !== null,
      isUsed: false,
      residualM: null,
    });
  }
  return seen;
}

export const SKY_SENTENCE_READERS: Readers = {
  GSA: {
    kinds: ['dops'],
    rank: 70,
    part: usedListPart,
    isFull: ({ satelliteIds }) => satelliteIds.length >= FULL_USED_LIST,
    read(used, nav, origin) {
      const { talker, systemId, fixType } = used;
      const dimensions = fixType === 2 || fixType === 3 ? fixType : null;
      const numbers = dimensions === null ? [] : used.satelliteIds;
      nav.skyLists.setUsed(origin, usedListPart(used), { talker, systemId, numbers });
      nav.isFixModeAutomatic.offer(used.selection === 'A', origin);
      // A constellation that takes no part in the fix says nothing about it.
      if (dimensions === null && nav.fixDimensions.epoch === origin.epoch) return;
      nav.fixDimensions.offer(dimensions, origin);
      nav.pdop.offer(dimensions === null ? null : positive(used.pdop), origin);
      nav.hdop.offer(dimensions === null ? null : positive(used.hdop), origin);
      nav.vdop.offer(dimensions === null ? null : positive(used.vdop), origin);
    },
  },
  GSV: {
    kinds: ['satellites'],
    rank: 10,
    part: pagePart,
    read(page, nav, origin) {
      const lastPart = pagePart({ ...page, sentenceNumber: page.sentenceCount });
      nav.skyLists.setInView(origin, pagePart(page), sightings(page), lastPart);
      nav.sky.offer(nav.skyLists, origin);
    },
  },
  GRS: {
    kinds: ['residuals'],
    rank: 10,
    part: ({ systemId }) => systemId ?? 0,
    time: timeOfDay,
    read: ({ talker, systemId, residualMode, residualsM }, nav, origin) =>
      nav.skyLists.setResidualsInUsedOrder(origin, {
        talker,
        systemId,
        mode: residualMode === null ? null : residualMode === 0 ? 'usedInFix' : 'computedAfterFix',
        residualsM,
      }),
  },
  RRE: {
    kinds: ['residuals', 'errorStatistics'],
    rank: 10,
    read({ talker, residuals, horizontalErrorM, verticalErrorM }, nav, origin) {
      const numbers = residuals.map(({ id }) => id);
      const residualsM = residuals.map(({ residualM }) => residualM);
      nav.skyLists.setUsed(origin, 0, { talker, systemId: null, numbers, residualsM });
      nav.errors.offerStandIn(sigmasOnly(horizontalErrorM, null, null, verticalErrorM), origin);
    },
  },
};

import { type Condition, kind, type Subject } from '../condition.js';
import type { HealthFacts, OtherSource } from '../facts.js';

type Device = OtherSource['device'];

const EXAMPLE: Device = { address: 9, maker: 'MAKER', model: 'MODEL' };
const WHICH = 'The bridge cannot tell which of the two is right, so check by other means.';

function nameOf({ address, maker, model }: Device): string {
  return [maker, model].filter((part) => part !== null).join(' ') || `address ${address}`;
}

function fullNameOf(device: Device): string {
  const isNamed = device.maker !== null || device.model !== null;
  return `the ${isNamed ? nameOf(device) : 'device'} at address ${device.address}`;
}

const SOURCES = {
  position: kind(
    {
      code: 'position-disagrees',
      severity: 'warning',
      stage: 'fix',
      log: { topic: 'other positions', ended: 'No other source disagrees on position any more.' },
    },
    (device: Device, apartM: number) => ({
      summary: `Position differs from ${nameOf(device)}`,
      cause: `Our position lies ${Math.round(apartM)} m from that of ${fullNameOf(device)}.`,
      cure: `${WHICH} If the antennas really stand that far apart, set antenna_distance_m under [compare].`,
      about: String(device.address),
    }),
    EXAMPLE,
    250,
  ),
  heading: kind(
    {
      code: 'heading-disagrees',
      severity: 'warning',
      stage: 'fix',
      log: { topic: 'other headings', ended: 'No other source disagrees on true heading any more.' },
    },
    (device: Device, apartDeg: number) => ({
      summary: `Heading differs from ${nameOf(device)}`,
      cause: `Our heading lies ${Math.round(apartDeg)}° from that of ${fullNameOf(device)}.`,
      cure: `${WHICH} Then set the heading bias of the one that is wrong.`,
      about: String(device.address),
    }),
    EXAMPLE,
    25,
  ),
  // Many boats carry a spare compass that was never calibrated.
  compass: kind(
    {
      code: 'compass-disagrees',
      severity: 'note',
      stage: 'fix',
      log: { topic: 'magnetic headings', ended: 'No source disagrees on magnetic heading any more.' },
    },
    (device: Device, apartDeg: number) => ({
      summary: `Magnetic heading differs from ${nameOf(device)}`,
      cause: `Our heading lies ${Math.round(apartDeg)}° from that of ${fullNameOf(device)}, although variation is allowed for.`,
      cure: `${WHICH} A magnetic compass may need calibrating, or have iron near it.`,
      about: String(device.address),
    }),
    EXAMPLE,
    25,
  ),
};

function judgeSource({ device, difference }: OtherSource): Condition {
  if (difference.quantity === 'position') return SOURCES.position(device, difference.apartM);
  return (difference.isMagnetic ? SOURCES.compass : SOURCES.heading)(device, difference.apartDeg);
}

export const otherSourcesSubject: Subject<HealthFacts> = {
  title: 'Sources that disagree',
  kinds: SOURCES,
  judge: ({ disagreeing }) => disagreeing.map(judgeSource),
};

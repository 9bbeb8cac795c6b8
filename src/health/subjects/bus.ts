import { isBlocked } from '../../n2k/sending.js';
import { type Found, kind, type Subject } from '../condition.js';
import type { HealthFacts } from '../facts.js';

export const NO_ACKNOWLEDGE_CURE =
  'Check that the backbone has power and two terminators, that another device is on, and that CAN-H and CAN-L are not swapped.';
export const BUS_OFF_CURE =
  'Look for a short, a missing terminator or a device at another bit rate; with power off, CAN-H to CAN-L measures 60 ohms.';

export const BUS = {
  linkDown: kind({ code: 'bus-link-down', severity: 'fault', stage: 'bus', log: null }, () => ({
    summary: 'Not connected',
    cause: 'The interface or gateway is not open.',
    cure: 'Bring it up; `gnss2n2k doctor` says how.',
  })),
  off: kind(
    { code: 'bus-off', severity: 'fault', stage: 'bus', log: null },
    (interfaceName: string | null) => ({
      summary: 'Bus-off',
      cause: 'The controller is bus-off.',
      cure:
        interfaceName === null
          ? BUS_OFF_CURE
          : `${BUS_OFF_CURE} Then run: sudo ip link set ${interfaceName} down; sudo ip link set ${interfaceName} up`,
    }),
    'can0',
  ),
  unacknowledged: kind(
    { code: 'bus-unacknowledged', severity: 'fault', stage: 'bus', log: null },
    (evidence: string) => ({
      summary: 'Takes no frames',
      cause: `Nobody acknowledges: ${evidence}.`,
      cure: NO_ACKNOWLEDGE_CURE,
    }),
    'the bus takes no frames',
  ),
  errorPassive: kind(
    { code: 'bus-error-passive', severity: 'warning', stage: 'bus', log: null },
    (areFramesTaken: boolean) => ({
      severity: areFramesTaken ? 'warning' : 'fault',
      summary: 'Many errors',
      cause: `The controller is error-passive: ${areFramesTaken ? 'many frames fail' : 'frames are not getting through'}.`,
      cure: NO_ACKNOWLEDGE_CURE,
    }),
    true,
  ),
  full: kind({ code: 'no-free-address', severity: 'fault', stage: 'bridge', log: null }, () => ({
    summary: 'No free address',
    cause: 'Every address on the bus is taken, so nothing is sent.',
    cure: 'Take a device off the bus. The bridge keeps trying.',
  })),
  noAddress: kind({ code: 'no-address', severity: 'fault', stage: 'bridge', log: null }, () => ({
    summary: 'No address yet',
    cause: 'The bridge holds no address, so nothing is sent.',
    cure: 'It claims one as soon as the bus works.',
  })),
  rival: kind(
    { code: 'rival-source', severity: 'warning', stage: 'bus', log: { topic: 'rival', afterMs: 10_000 } },
    (address: number) => ({
      summary: `Rival source at address ${address}`,
      cause: `The device at address ${address} sends position or heading under the same instance, so displays may mix the two.`,
      cure: 'Give one of the two another device instance, and pick the source on each display.',
      about: String(address),
    }),
    9,
  ),
  silent: kind(
    {
      code: 'bus-silent',
      severity: 'warning',
      stage: 'bus',
      log: { topic: 'other devices', afterMs: 30_000, ended: 'The bus is no longer silent.' },
    },
    () => ({
      summary: 'No other device heard',
      cause: 'Nothing was heard, so there may be nobody to acknowledge our frames.',
      cure: NO_ACKNOWLEDGE_CURE,
    }),
  ),
};

function judge({ node, neighbours, reported }: HealthFacts): Found {
  const address = node.state === 'cannot-claim' ? BUS.full() : node.address === null && BUS.noAddress();
  if (node.state === 'offline') {
    const isExplained =
      isBlocked(node.sending) ||
      reported.some(({ stage, severity }) => stage === 'bus' && severity === 'fault');
    return [!isExplained && BUS.linkDown(), address];
  }
  return [
    node.controllerState === 'bus-off' && BUS.off(null),
    node.stalled && BUS.unacknowledged('the bus takes no frames'),
    node.controllerState === 'error-passive' && BUS.errorPassive(!node.stalled),
    address,
    ...(neighbours?.rivalAddresses.map((rival) => BUS.rival(rival)) ?? []),
    neighbours?.count === 0 && BUS.silent(),
  ];
}

export const busSubject: Subject<HealthFacts> = { title: 'The bus', kinds: BUS, judge };

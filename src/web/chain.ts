import { gnssPositionPgn, headingPgn, positionRapidPgn } from '../../pgn/index.js';
import { plural } from '../support/figures.js';
import type { NodeStatus } from '../n2k/node.js';
import { explainHold } from '../receiver/session/heading-hold.js';
import { describeMounting } from '../receiver/session/heading-settings.js';
import type { SessionStatus } from '../receiver/session/status.js';
import { type DataTroubles, describeTroubles } from '../translate/data-troubles.js';
import type { DeviceStatus, Health, NavigationStatus, PgnStatus, Stage } from './api.js';

export interface ChainFacts {
  readonly session: SessionStatus;
  readonly node: NodeStatus;
  readonly navigation: NavigationStatus;
  /** The receiver says that it has no fix, as against saying nothing. */
  readonly saysNoFix: boolean;
  readonly troubles: DataTroubles;
  readonly pgns: readonly PgnStatus[];
  readonly devices: readonly DeviceStatus[];
}

const POSITION_PGNS: readonly number[] = [positionRapidPgn.pgn, gnssPositionPgn.pgn];

type Verdict = Omit<Stage, 'name'>;

const ok = (summary: string): Verdict => ({ state: 'ok', summary, advice: null });
const warning = (summary: string, advice: string): Verdict => ({ state: 'warning', summary, advice });
const fault = (summary: string, advice: string): Verdict => ({ state: 'fault', summary, advice });

function receiver({ session }: ChainFacts): Verdict {
  if (session.phase === 'link-down') {
    return fault(
      'Not connected',
      'Check the cable and the name of the port. "gnss2n2k doctor" lists the ports.',
    );
  }
  if (session.phase === 'searching') {
    return fault(
      'Nothing readable arrives',
      "Check the receiver's power, and that its TX goes to the adapter's RX.",
    );
  }
  if (session.phase === 'unanswered') {
    return warning(
      'Talks, but does not answer',
      "To set it up from here, connect the adapter's TX to its RX.",
    );
  }
  if (session.isPortOverloaded)
    return warning('Its port is overloaded', 'Turn some of its outputs off, or raise its baud rate.');
  const [mounting] = describeMounting(session.mounting);
  if (mounting !== undefined) return warning('Check its mounting', mounting.text);
  if (session.baudNeeded !== null) {
    return warning(
      'Some data is slowed',
      `Set the receiver's port to ${session.baudNeeded} baud to carry it all, as --receiver-baud does.`,
    );
  }
  return ok(session.identity?.model ?? 'Sending data');
}

function fix({ navigation, saysNoFix, session, pgns, troubles }: ChainFacts): Verdict {
  const [trouble] = describeTroubles(troubles);
  if (trouble?.isFault === true) return fault(trouble.summary, trouble.advice);
  if (navigation.latitudeDeg === null) {
    return saysNoFix
      ? fault('No fix', 'Give the antennas a clear view of the sky. A cold start takes a few minutes.')
      : fault(
          'No position arrives',
          "Check the receiver's power and cable. With --passive, turn its GGA on.",
        );
  }
  if (trouble !== undefined) return warning(trouble.summary, trouble.advice);
  if (session.headingHold !== null) return warning('Heading is withheld', explainHold(session.headingHold));
  const hadHeading = pgns.some(({ pgn, state }) => pgn === headingPgn.pgn && state === 'lost');
  if (navigation.headingDeg === null && (hadHeading || session.identity?.hasHeading === true)) {
    return warning(
      'Position, but no heading',
      'Both antennas need open sky, and the separation must be set to 2 cm.',
    );
  }
  return ok(navigation.headingDeg === null ? 'Position' : 'Position and heading');
}

function bridge({ node, pgns }: ChainFacts): Verdict {
  if (node.state === 'cannot-claim')
    return fault('No free address', 'Take a device off the bus, then restart the bridge.');
  if (node.address === null) return fault('No address yet', 'It claims one as soon as the bus works.');
  if (pgns.some(({ pgn, intervalMs }) => POSITION_PGNS.includes(pgn) && intervalMs === 0)) {
    return warning('A position PGN is off', 'Plotters read 129025, and radios 129029. Turn both on below.');
  }
  return ok(`${pgns.filter(({ measuredHz }) => measuredHz > 0).length} PGNs from address ${node.address}`);
}

function bus({ node, devices }: ChainFacts): Verdict {
  const wiring = 'With the power off, CAN-H to CAN-L must measure 60 Ω; the rate must be 250 kbit/s.';
  if (node.state === 'offline')
    return fault('Not connected', 'Bring the interface or gateway up. "gnss2n2k doctor" says how.');
  if (node.controllerState === 'bus-off') return fault('Bus-off', wiring);
  if (node.stalled)
    return fault('Takes no frames', 'Switch the backbone and a display on, and check the terminators.');
  if (node.controllerState === 'error-passive') return warning('Many errors', wiring);
  const rival = devices.find((device) => device.rival);
  if (rival !== undefined) {
    return warning(
      `Rival source at address ${rival.address}`,
      'Give one of the two another device instance, and pick the source on each display.',
    );
  }
  if (devices.length === 0) return warning('No other device heard', 'Switch a display on.');
  return ok(plural(devices.length, 'other device'));
}

/** Is it working, and if not, what is to be done: in the order in which the data flows. */
export function judgeChain(facts: ChainFacts): Health {
  const chain: Stage[] = [
    { name: 'receiver', ...receiver(facts) },
    { name: 'fix', ...fix(facts) },
    { name: 'bridge', ...bridge(facts) },
    { name: 'bus', ...bus(facts) },
  ];
  return { ok: chain.every(({ state }) => state !== 'fault'), chain };
}

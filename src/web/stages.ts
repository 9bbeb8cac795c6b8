import { headingPgn } from '../../pgn/index.js';
import { adviceOf, type Condition, type StageName, STAGES } from '../health/condition.js';
import { plural } from '../support/figures.js';
import type { Health, Stage, Status } from './api.js';

type Readings = Pick<Status, 'receiver' | 'navigation' | 'address' | 'pgns' | 'devices'>;

/** What a stage says while nothing is wrong with it. */
function summaries({ receiver, navigation, address, pgns, devices }: Readings): Record<StageName, string> {
  const isHeadingOn = pgns.some(({ pgn, intervalMs }) => pgn === headingPgn.pgn && intervalMs > 0);
  return {
    receiver: receiver.model ?? 'Sending data',
    fix: isHeadingOn && navigation.headingDeg !== null ? 'Position and heading' : 'Position',
    bridge: `${pgns.filter(({ measuredHz }) => measuredHz > 0).length} PGNs from address ${address}`,
    bus: plural(devices.length, 'other device'),
  };
}

function stateOf(worst: Condition | undefined): Stage['state'] {
  return worst === undefined || worst.severity === 'note' ? 'ok' : worst.severity;
}

/** Shows the conditions, which come worst first, along the stages through which the data flows. */
export function presentHealth(conditions: readonly Condition[], readings: Readings): Health {
  const whenWell = summaries(readings);
  const chain = STAGES.map((name): Stage => {
    const worst = conditions.find(({ stage, severity }) => stage === name && severity !== 'note');
    return {
      name,
      state: stateOf(worst),
      summary: worst?.summary ?? whenWell[name],
      advice: worst === undefined ? null : adviceOf(worst),
    };
  });
  const state = stateOf(conditions[0]);
  return { ok: state !== 'fault', state, chain, conditions };
}

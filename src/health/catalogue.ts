import { type Condition, type ConditionKind, type Subject, worstFirst } from './condition.js';
import type { HealthFacts } from './facts.js';
import { alertsSubject } from './subjects/alerts.js';
import { busSubject } from './subjects/bus.js';
import { canInterfaceSubject } from './subjects/can-interface.js';
import { gatewaySubject } from './subjects/gateway.js';
import { correctionsSubject } from './subjects/corrections.js';
import { headingSubject } from './subjects/heading.js';
import { machineSubject } from './subjects/machine.js';
import { mountingSubject } from './subjects/mounting.js';
import { otherSourcesSubject } from './subjects/other-sources.js';
import { pgnsSubject } from './subjects/pgns.js';
import { fixQualitySubject, positionSubject } from './subjects/position.js';
import { receiverOutputsSubject } from './subjects/receiver-outputs.js';
import { receiverSubject } from './subjects/receiver.js';
import { referencePointSubject } from './subjects/reference-point.js';
import { savedStateSubject } from './subjects/saved-state.js';
import { servingSubject } from './subjects/serving.js';
import { serialPortSubject } from './subjects/serial-port.js';
import { sourceSubject } from './subjects/source.js';

/** In the order of the troubleshooting table, which also settles ties between conditions. */
export const SUBJECTS: readonly Subject<HealthFacts>[] = [
  machineSubject,
  savedStateSubject,
  serialPortSubject,
  receiverSubject,
  mountingSubject,
  receiverOutputsSubject,
  positionSubject,
  headingSubject,
  otherSourcesSubject,
  sourceSubject,
  correctionsSubject,
  fixQualitySubject,
  referencePointSubject,
  pgnsSubject,
  canInterfaceSubject,
  gatewaySubject,
  busSubject,
  servingSubject,
  alertsSubject,
];

export const KINDS_BY_CODE: ReadonlyMap<string, ConditionKind> = new Map(
  SUBJECTS.flatMap(({ kinds }) => Object.values(kinds)).map((each) => [each.example.code, each]),
);

/** All that is wrong with a running bridge, the worst first. */
export function judge(facts: HealthFacts): Condition[] {
  return worstFirst([...SUBJECTS.flatMap((subject) => subject.judge?.(facts) ?? []), ...facts.reported]);
}

import type { NodeStatus } from '../n2k/node.js';
import type { FixKind, Verdict } from '../nav/state.js';
import type { NavigationTroubles } from '../nav/troubles.js';
import type { SessionStatus } from '../receiver/session/status.js';
import type { Shortfalls } from '../translate/output/shortfalls.js';
import type { Condition } from './condition.js';
import type { CorrectionFacts } from './subjects/corrections.js';

export interface NavigationFacts extends NavigationTroubles {
  readonly hasPosition: boolean;
  /** The receiver says that it has no fix, as against saying nothing. */
  readonly saysNoFix: boolean;
  readonly fixKind: FixKind | null;
  readonly integrity: Verdict | null;
  readonly hasHeading: boolean;
  readonly hasHadHeading: boolean;
  /** Since the fix last had corrections; Infinity when it never had. */
  readonly uncorrectedMs: number;
  /** The receiver's date, in days since 1970. */
  readonly dateDays: number | null;
  readonly earliestDateDays: number;
}

export interface Neighbours {
  readonly count: number;
  /** Those that send position or heading under our own instance. */
  readonly rivalAddresses: readonly number[];
}

/** How a running bridge stands. Facts say nothing of severity or cure. */
export interface HealthFacts {
  readonly session: SessionStatus;
  readonly navigation: NavigationFacts;
  readonly shortfalls: Shortfalls;
  /** The positions come from the simulator or a log. */
  readonly hasFalsePositions: boolean;
  /** While they do: the address of another live source of position. */
  readonly falseBesideAddress: number | null;
  /** 0 for a PGN that is off. */
  readonly intervalMsOf: (pgn: number) => number;
  /** Null while corrections are off. */
  readonly corrections: CorrectionFacts | null;
  readonly node: NodeStatus;
  /** Null unless the bridge asks who is on the bus. */
  readonly neighbours: Neighbours | null;
  /** What links and servers have found, with the catalogue's help, in facts that only they hold. */
  readonly reported: readonly Condition[];
}

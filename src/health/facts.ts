import type { NodeStatus } from '../n2k/node.js';
import type { FixKind, Verdict } from '../nav/state.js';
import type { NavigationTroubles } from '../nav/troubles.js';
import type { SessionStatus } from '../receiver/session/status.js';
import type { Shortfalls } from '../translate/output/shortfalls.js';
import type { Condition } from './condition.js';
import type { Difference } from './sources/differences.js';
import type { CorrectionFacts } from './correction-facts.js';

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

/** Another source of position or heading, and how far it lies from ours. */
export interface OtherSource {
  readonly device: { readonly address: number; readonly maker: string | null; readonly model: string | null };
  readonly difference: Difference;
}

export interface RaisedAlert {
  /** Its key in the configuration. */
  readonly name: string;
  readonly text: string;
  readonly state: 'active' | 'silenced' | 'acknowledged';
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
  /** The sources that lastingly differ from ours. */
  readonly disagreeing: readonly OtherSource[];
  readonly alerts: readonly RaisedAlert[];
  /** What links and servers have found, with the catalogue's help, in facts that only they hold. */
  readonly reported: readonly Condition[];
}

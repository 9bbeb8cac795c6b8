import { type Damage, DAMAGES } from './damage.js';

/** One line of the dialogue, with its line end. */
export interface LineMessage {
  readonly kind: 'command' | 'reply';
  readonly text: string;
  readonly atMs: number;
}

/** What befalls the line as a message is about to pass. */
export type LineFault =
  | { readonly kind: Damage; readonly at: number }
  /** Both ways stand still, and then `stall` delivers all in a burst, and `backlog` at the port's rate. `cut` loses it. */
  | { readonly kind: 'stall' | 'backlog' | 'cut'; readonly ms: number }
  /** The reply comes again so much later. */
  | { readonly kind: 'double'; readonly ms: number }
  /** The reply and those behind it wait, while data flows on. */
  | { readonly kind: 'late'; readonly ms: number }
  /** Another program gets its command in first, and we see the answer. */
  | { readonly kind: 'foreign'; readonly text: string }
  /** A command is lost in it, while a reply still arrives. */
  | { readonly kind: 'reboot'; readonly banner: boolean };

/** What other programs type. None changes anything: GLL is off already on the other port, and the answer is a bare `$>`. */
const FOREIGN_COMMANDS = [
  'JI',
  'JT',
  'JSHOW',
  'JSHOW,ASC',
  'JATT,SUMMARY',
  'JASC,GPGGA',
  'JASC,GPGLL,0,OTHER',
  'HELLO',
];

const lasting = (
  kind: 'stall' | 'backlog' | 'cut' | 'double' | 'late',
  ...durationsMs: number[]
): LineFault[] => durationsMs.map((ms) => ({ kind, ms }));

/** The times lie on each side of the waits that matter: for a reply, for a reboot, and the stale limit. */
export const OUTAGES = [
  ...lasting('stall', 300, 1300, 2200, 5000),
  ...lasting('backlog', 1300, 5000),
  ...lasting('cut', 300, 2200, 5000),
];
export const REPLY_FAULTS = [...lasting('double', 0, 100, 1500), ...lasting('late', 1500, 4000)];
export const FOREIGN_FAULTS = FOREIGN_COMMANDS.map((text): LineFault => ({ kind: 'foreign', text }));
export const REBOOTS = [true, false].map((banner): LineFault => ({ kind: 'reboot', banner }));

/** A high bit spoils the whole line wherever it falls, so one place is enough for it. */
export const byteFaults = ({ text }: LineMessage): LineFault[] =>
  DAMAGES.flatMap((kind): LineFault[] =>
    kind === 'garble'
      ? [{ kind, at: Math.floor(text.length / 2) }]
      : Array.from(text, (_, at) => ({ kind, at })),
  );

/** Such as `lose:3` or `stall:1300`. It needs no quotes in a shell. */
export function faultName(fault: LineFault): string {
  if (fault.kind === 'reboot') return `reboot:${fault.banner ? 'banner' : 'silent'}`;
  return `${fault.kind}:${'at' in fault ? fault.at : 'ms' in fault ? fault.ms : fault.text}`;
}

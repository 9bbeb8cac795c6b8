import { type Condition, kind, type Subject, worstFirst } from '../condition.js';
import { BUS_OFF_CURE } from './bus.js';

/** What only netlink tells of an interface. */
export interface CanSettings {
  readonly queueDiscipline: string | null;
  readonly queueLength: number | null;
  /** Null on a virtual interface. */
  readonly controller: {
    /** As the kernel names it, such as ERROR-PASSIVE. */
    readonly state: string | null;
    readonly bitrate: number | null;
    /** Null where the driver has no restart timer. */
    readonly restartMs: number | null;
    readonly listenOnly: boolean;
    readonly transmitErrors: number | null;
    readonly receiveErrors: number | null;
    readonly busOffCount: number | null;
  } | null;
}

/** What decides the right length of an interface's queue. */
export interface QueueUse {
  /** Another program has the interface open. */
  readonly isShared: boolean;
  /** The bridge can keep its own frames few, however long the queue. */
  readonly canLimitOwnFrames: boolean;
}

export type UnusableInterface = 'absent' | 'not-can' | 'down';

export const BITRATE = 250_000;
/** The kernel's default for CAN. The bridge keeps the rest of its frames itself, where they can be replaced. */
const USUAL_QUEUE_FRAMES = 10;
const LONGEST_MESSAGE_FRAMES = 32;
const SHARED_QUEUE_FRAMES = 128;
export const QUEUE_TRADE =
  'A short queue cuts the long messages of programs that do not retry, such as Signal K; a long one lets old frames go out after a stall.';
const DROPPING_DISCIPLINES = ['fq_codel', 'codel', 'cake', 'fq', 'fq_pie', 'pie', 'sfq'];

/** The commands that change a controller's settings, which needs the interface down. */
function reconfigureCommand(name: string, settings: string): string {
  const link = `sudo ip link set ${name}`;
  return `${link} down; ${link} type can ${settings}; ${link} up`;
}

export const CAN = {
  absent: kind(
    { code: 'interface-absent', severity: 'fault', stage: 'bus', log: null },
    (name: string) => ({
      summary: 'The CAN interface does not exist',
      cause: `CAN interface ${name} does not exist.`,
      cure: "Plug the adapter in, or add the hat's dtoverlay line to /boot/firmware/config.txt and reboot; `gnss2n2k doctor` lists the interfaces.",
    }),
    'can0',
  ),
  notCan: kind(
    { code: 'interface-not-can', severity: 'fault', stage: 'bus', log: null },
    (name: string) => ({
      summary: 'Not a CAN interface',
      cause: `${name} is not a CAN interface.`,
      cure: 'Name one that is; `gnss2n2k doctor` lists them.',
    }),
    'eth0',
  ),
  down: kind(
    { code: 'interface-down', severity: 'fault', stage: 'bus', log: null },
    (name: string) => ({
      summary: 'The CAN interface is down',
      cause: `CAN interface ${name} is down.`,
      cure: `Run: sudo ip link set ${name} up${name.startsWith('vcan') ? '' : ` type can bitrate ${BITRATE}`}`,
    }),
    'can0',
  ),
  bitrate: kind(
    { code: 'bitrate-wrong', severity: 'fault', stage: 'bus', log: null },
    (name: string, bitrate: number) => ({
      summary: 'The bit rate is wrong',
      cause: `${name} runs at ${bitrate} bit/s, and NMEA 2000 at ${BITRATE}.`,
      cure: `Run: ${reconfigureCommand(name, `bitrate ${BITRATE}`)}`,
    }),
    'can0',
    500_000,
  ),
  listenOnly: kind(
    { code: 'listen-only', severity: 'fault', stage: 'bus', log: null },
    (name: string) => ({
      summary: 'The interface only listens',
      cause: `${name} is set to listen only, so nothing is sent.`,
      cure: `Run: ${reconfigureCommand(name, 'listen-only off')}`,
    }),
    'can0',
  ),
  noRestart: kind(
    { code: 'no-restart', severity: 'warning', stage: 'bus', log: null },
    (name: string) => ({
      summary: 'No restart after bus-off',
      cause: `${name} has restart-ms 0, so one bus-off may stop it for good.`,
      cure: `Some USB adapters refuse the setting; on others run: ${reconfigureCommand(name, 'restart-ms 100')}`,
    }),
    'can0',
  ),
  discipline: kind(
    { code: 'queue-drops-frames', severity: 'warning', stage: 'bus', log: null },
    (name: string, discipline: string) => ({
      summary: "The kernel's queue drops frames",
      cause: `${name} has the queue discipline ${discipline}, which drops frames without an error.`,
      cure: `Run: sudo tc qdisc replace dev ${name} root pfifo_fast`,
    }),
    'can0',
    'fq_codel',
  ),
  shortQueue: kind(
    { code: 'queue-too-short', severity: 'warning', stage: 'bus', log: null },
    (name: string, frames: number, isShared: boolean) => ({
      summary: "The kernel's queue is too short",
      cause: `The kernel queues only ${frames} frames, ${isShared ? `and another program uses ${name}` : 'which slows long messages'}. ${QUEUE_TRADE}`,
      cure: `Run: sudo ip link set ${name} txqueuelen ${isShared ? SHARED_QUEUE_FRAMES : USUAL_QUEUE_FRAMES}`,
    }),
    'can0',
    USUAL_QUEUE_FRAMES,
    true,
  ),
  longQueue: kind(
    { code: 'queue-too-long', severity: 'warning', stage: 'bus', log: null },
    (name: string, frames: number, isShared: boolean) => ({
      summary: 'Old positions may go out after a stall',
      cause: `The kernel queues ${frames} frames, and without Perl the bridge cannot keep its own share small. ${QUEUE_TRADE}`,
      cure: isShared
        ? `Leave the queue, since another program uses ${name}. Install Perl, and restart the bridge.`
        : `Install Perl and restart the bridge, or run: sudo ip link set ${name} txqueuelen ${USUAL_QUEUE_FRAMES}`,
    }),
    'can0',
    1000,
    false,
  ),
  errors: kind(
    { code: 'bus-errors', severity: 'warning', stage: 'bus', log: null },
    (counters: string) => ({
      summary: 'The controller has counted errors',
      cause: counters,
      cure: BUS_OFF_CURE,
    }),
    'Error counters: transmit 96, receive 0, times bus-off 2.',
  ),
  unreadable: kind({ code: 'settings-unreadable', severity: 'warning', stage: 'bus', log: null }, () => ({
    summary: "The interface's settings are unknown",
    cause: "The interface's settings cannot be read without the ip program.",
    cure: 'Run: sudo apt install iproute2',
  })),
};

export function judgeInterfaceState(name: string, state: UnusableInterface): Condition {
  return { absent: CAN.absent, 'not-can': CAN.notCan, down: CAN.down }[state](name);
}

export function judgeBitrate(name: string, { controller }: CanSettings): Condition | null {
  // The slcan driver shows 0 for a rate that slcand set behind its back.
  return !controller?.bitrate || controller.bitrate === BITRATE
    ? null
    : CAN.bitrate(name, controller.bitrate);
}

export function judgeListenOnly(name: string, { controller }: CanSettings): Condition | null {
  return controller?.listenOnly ? CAN.listenOnly(name) : null;
}

export function judgeRestart(name: string, { controller }: CanSettings): Condition | null {
  return controller?.restartMs === 0 ? CAN.noRestart(name) : null;
}

export function judgeDiscipline(name: string, { queueDiscipline }: CanSettings): Condition | null {
  const isDropping = queueDiscipline !== null && DROPPING_DISCIPLINES.includes(queueDiscipline);
  return isDropping ? CAN.discipline(name, queueDiscipline) : null;
}

export function judgeQueueLength(
  name: string,
  { queueLength, queueDiscipline }: CanSettings,
  { isShared, canLimitOwnFrames }: QueueUse,
): Condition | null {
  if (queueLength === null || queueDiscipline === 'noqueue') return null;
  if (queueLength < (isShared ? LONGEST_MESSAGE_FRAMES : USUAL_QUEUE_FRAMES))
    return CAN.shortQueue(name, queueLength, isShared);
  return queueLength > LONGEST_MESSAGE_FRAMES && !canLimitOwnFrames
    ? CAN.longQueue(name, queueLength, isShared)
    : null;
}

/** What a link warns of. A short queue is left to `doctor`, since it harms only other programs. */
export function judgeSettings(name: string, settings: CanSettings, use: QueueUse): Condition[] {
  const judges = [judgeBitrate, judgeListenOnly, judgeRestart, judgeDiscipline];
  return worstFirst([
    ...judges.map((judge) => judge(name, settings)),
    !use.canLimitOwnFrames && judgeQueueLength(name, settings, use),
  ]);
}

export const canInterfaceSubject: Subject = { title: 'CAN interfaces', kinds: CAN };

import type { Fault } from '../../../links/fault.js';
import { BUS_OFF_CURE, NO_ACKNOWLEDGE_CURE } from '../../../links/socketcan/controller.js';
import { interfaceFault } from '../../../links/socketcan/interface.js';
import {
  bitrateFault,
  type CanSettings,
  disciplineFault,
  listenOnlyFault,
  restartFault,
} from '../../../links/socketcan/settings.js';
import type { InterfaceFacts, Traffic, Unreachable } from '../facts.js';
import { type Check, failed, ok, type Verdict, warning } from '../finding.js';

type Controller = NonNullable<CanSettings['controller']>;

/** The kernel's default for CAN. The bridge keeps the rest of its frames itself, where they can be replaced. */
const USUAL_QUEUE_FRAMES = 10;
const LONGEST_QUEUE_FRAMES = 32;
/** From ISO 11898: a controller warns at 96 errors, and stops counting missing acknowledgements at 128. */
const WARNING_ERRORS = 96;
const UNACKNOWLEDGED_ERRORS = 128;

const either = (check: Check, fault: Fault | null, severity: typeof failed, fine: string): Verdict =>
  fault === null ? ok(check, fine) : severity(check, fault);

export function judgeInterface(facts: InterfaceFacts): Verdict[] {
  const { name, state, settings, traffic } = facts;
  if (state.kind !== 'up') return [failed('interface', interfaceFault(name, state.kind))];
  const verdicts = [ok('interface', 'The interface is up.')];
  if (settings === null) {
    verdicts.push(
      warning('settings', {
        problem: 'Its settings cannot be read without the ip program.',
        cure: 'Run: sudo apt install iproute2',
      }),
    );
  } else {
    if (settings.controller) verdicts.push(...judgeController(name, settings, settings.controller));
    verdicts.push(...judgeQueue(name, settings));
  }
  const unacknowledged = acknowledgeFault(facts);
  if (unacknowledged !== null) verdicts.push(failed('traffic', unacknowledged));
  else if (traffic !== null) verdicts.push(judgeTraffic(traffic));
  return verdicts;
}

export function judgeTraffic(traffic: Traffic | Unreachable): Verdict {
  if (traffic.kind === 'unreachable') return failed('bus', traffic.fault);
  const { frameCount, sources } = traffic;
  if (frameCount > 0)
    return ok('traffic', `Frames heard: ${frameCount}, from address ${sources.join(', ')}.`);
  return warning('traffic', {
    problem: 'Nothing was heard, so there may be nobody to acknowledge our frames.',
    cure: NO_ACKNOWLEDGE_CURE,
  });
}

function judgeController(name: string, settings: CanSettings, controller: Controller): Verdict[] {
  const { bitrate, restartMs, state } = controller;
  const verdicts: Verdict[] = [];
  if (bitrate)
    verdicts.push(either('bitrate', bitrateFault(name, settings), failed, `It runs at ${bitrate} bit/s.`));
  const stateFault = listenOnlyFault(name, settings) ?? controllerFault(name, controller);
  verdicts.push(
    either('state', stateFault, failed, `The controller is ${state?.toLowerCase() ?? 'running'}.`),
  );
  if (restartMs !== null) {
    const fine = `It restarts ${restartMs} ms after a bus-off.`;
    verdicts.push(either('restart-ms', restartFault(name, settings), warning, fine));
  }
  return [...verdicts, judgeCounters(controller)];
}

function controllerFault(name: string, { state }: Controller): Fault | null {
  if (state === 'ERROR-PASSIVE')
    return {
      problem: 'The controller is error-passive: frames are not getting through.',
      cure: NO_ACKNOWLEDGE_CURE,
    };
  if (state !== 'BUS-OFF') return null;
  return {
    problem: 'The controller is bus-off.',
    cure: `${BUS_OFF_CURE} Then run: sudo ip link set ${name} down; sudo ip link set ${name} up`,
  };
}

function judgeCounters({ state, transmitErrors, receiveErrors, busOffCount }: Controller): Verdict {
  const show = (count: number | null): string => String(count ?? 'unknown');
  const text = `Error counters: transmit ${show(transmitErrors)}, receive ${show(receiveErrors)}, times bus-off ${show(busOffCount)}.`;
  const isHigh =
    state === 'ERROR-WARNING' || Math.max(transmitErrors ?? 0, receiveErrors ?? 0) >= WARNING_ERRORS;
  return isHigh || busOffCount
    ? warning('error-counters', { problem: text, cure: BUS_OFF_CURE })
    : ok('error-counters', text);
}

function judgeQueue(name: string, settings: CanSettings): Verdict[] {
  const { queueDiscipline, queueLength } = settings;
  const fine = `The queue discipline is ${queueDiscipline ?? 'unknown'}.`;
  const verdicts = [either('queue-discipline', disciplineFault(name, settings), warning, fine)];
  if (queueLength === null || queueDiscipline === 'noqueue') return verdicts;
  const text = `The kernel queues ${queueLength} frames`;
  const harm =
    queueLength > LONGEST_QUEUE_FRAMES
      ? 'so old positions go out after a stall'
      : queueLength < USUAL_QUEUE_FRAMES
        ? 'which slows long messages'
        : null;
  const cure = `Run: sudo ip link set ${name} txqueuelen ${USUAL_QUEUE_FRAMES}`;
  return [
    ...verdicts,
    either(
      'queue-length',
      harm === null ? null : { problem: `${text}, ${harm}.`, cure },
      warning,
      `${text}.`,
    ),
  ];
}

/** We send nothing, so the evidence is what became of the frames of others. */
function acknowledgeFault({ settings, traffic, stuckFrames }: InterfaceFacts): Fault | null {
  const isSilent = traffic?.kind === 'listened' && traffic.frameCount === 0;
  const evidence =
    stuckFrames > 0
      ? `${stuckFrames} frames wait in the queue and none leaves`
      : isSilent && settings?.controller?.transmitErrors === UNACKNOWLEDGED_ERRORS
        ? `the transmit error counter rests at ${UNACKNOWLEDGED_ERRORS}`
        : null;
  return evidence === null
    ? null
    : { problem: `Nobody acknowledges: ${evidence}.`, cure: NO_ACKNOWLEDGE_CURE };
}

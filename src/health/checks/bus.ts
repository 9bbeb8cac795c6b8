import type { Condition } from '../condition.js';
import { type Fault, linkCondition } from '../fault.js';
import { BUS } from '../subjects/bus.js';
import {
  CAN,
  type CanSettings,
  judgeBitrate,
  judgeDiscipline,
  judgeInterfaceState,
  judgeListenOnly,
  judgeQueueLength,
  judgeRestart,
  QUEUE_TRADE,
  type QueueUse,
} from '../subjects/can-interface.js';
import type { InterfaceFacts, Traffic, Unreachable } from './facts.js';
import type { Outcome } from './outcome.js';

type Controller = NonNullable<CanSettings['controller']>;

/** From ISO 11898: a controller warns at 96 errors, and stops counting missing acknowledgements at 128. */
const WARNING_ERRORS = 96;
const UNACKNOWLEDGED_ERRORS = 128;

export function judgeInterface(facts: InterfaceFacts): Outcome[] {
  const { name, state, settings, traffic } = facts;
  if (state.kind !== 'up') return [{ check: 'interface', found: judgeInterfaceState(name, state.kind) }];
  const outcomes: Outcome[] = [{ check: 'interface', found: 'The interface is up.' }];
  if (settings === null) {
    outcomes.push({ check: 'settings', found: CAN.unreadable() });
  } else {
    if (settings.controller) outcomes.push(...judgeController(name, settings, settings.controller));
    outcomes.push(...judgeQueue(name, settings, facts.queueUse));
  }
  const unacknowledged = judgeAcknowledgement(facts);
  if (unacknowledged !== null) outcomes.push({ check: 'traffic', found: unacknowledged });
  else if (traffic !== null) outcomes.push(judgeTraffic(traffic));
  return outcomes;
}

export function judgeTraffic(traffic: Traffic | Unreachable): Outcome {
  if (traffic.kind === 'unreachable') return { check: 'bus', found: linkCondition('bus', traffic.fault) };
  const { frameCount, sources } = traffic;
  return {
    check: 'traffic',
    found: frameCount > 0 ? `Frames heard: ${frameCount}, from address ${sources.join(', ')}.` : BUS.silent(),
  };
}

export function judgeFile(fault: Fault | null): Outcome {
  return { check: 'bus', found: fault === null ? 'The file can be written.' : linkCondition('bus', fault) };
}

function judgeController(name: string, settings: CanSettings, controller: Controller): Outcome[] {
  const { bitrate, restartMs } = controller;
  const outcomes: Outcome[] = [];
  if (bitrate)
    outcomes.push({
      check: 'bitrate',
      found: judgeBitrate(name, settings) ?? `It runs at ${bitrate} bit/s.`,
    });
  outcomes.push({ check: 'state', found: judgeListenOnly(name, settings) ?? judgeState(name, controller) });
  if (restartMs !== null) {
    const found = judgeRestart(name, settings) ?? `It restarts ${restartMs} ms after a bus-off.`;
    outcomes.push({ check: 'restart-ms', found });
  }
  return [...outcomes, judgeCounters(controller)];
}

function judgeState(name: string, { state }: Controller): Outcome['found'] {
  if (state === 'ERROR-PASSIVE') return BUS.errorPassive(false);
  return state === 'BUS-OFF' ? BUS.off(name) : `The controller is ${state?.toLowerCase() ?? 'running'}.`;
}

function judgeCounters({ state, transmitErrors, receiveErrors, busOffCount }: Controller): Outcome {
  const show = (count: number | null): string => String(count ?? 'unknown');
  const text = `Error counters: transmit ${show(transmitErrors)}, receive ${show(receiveErrors)}, times bus-off ${show(busOffCount)}.`;
  const isHigh =
    state === 'ERROR-WARNING' || Math.max(transmitErrors ?? 0, receiveErrors ?? 0) >= WARNING_ERRORS;
  return { check: 'error-counters', found: isHigh || busOffCount ? CAN.errors(text) : text };
}

function judgeQueue(name: string, settings: CanSettings, use: QueueUse): Outcome[] {
  const { queueDiscipline, queueLength } = settings;
  const discipline: Outcome = {
    check: 'queue-discipline',
    found: judgeDiscipline(name, settings) ?? `The queue discipline is ${queueDiscipline ?? 'unknown'}.`,
  };
  if (queueLength === null || queueDiscipline === 'noqueue') return [discipline];
  const share = use.canLimitOwnFrames ? ', of which the bridge takes about 10 at most' : '';
  const found =
    judgeQueueLength(name, settings, use) ??
    `The kernel queues ${queueLength} frames${share}. ${QUEUE_TRADE}`;
  return [discipline, { check: 'queue-length', found }];
}

/** We send nothing, so the evidence is what became of the frames of others. */
function judgeAcknowledgement({ settings, traffic, stuckFrames }: InterfaceFacts): Condition | null {
  if (stuckFrames > 0) return BUS.unacknowledged(`${stuckFrames} frames wait in the queue and none leaves`);
  const isSilent = traffic?.kind === 'listened' && traffic.frameCount === 0;
  return isSilent && settings?.controller?.transmitErrors === UNACKNOWLEDGED_ERRORS
    ? BUS.unacknowledged(`the transmit error counter rests at ${UNACKNOWLEDGED_ERRORS}`)
    : null;
}

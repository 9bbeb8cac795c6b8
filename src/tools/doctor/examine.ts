import { judgeFile, judgeInterface } from '../../health/checks/bus.js';
import type { ModuleFacts } from '../../health/checks/facts.js';
import { judgeGateway } from '../../health/checks/gateway.js';
import {
  isFree,
  judgeInterfaceList,
  judgeModule,
  judgePort,
  judgePortList,
} from '../../health/checks/machine.js';
import { judgeReception } from '../../health/checks/receiver.js';
import { type BusSpec, parseBusSpec, parseReceiverSpec, type ReceiverSpec } from '../../links/spec.js';
import type { Output } from '../../translate/output/output.js';
import { about, type Finding, hasFailure } from './finding.js';
import { gatherFileFault, gatherInterface } from './gather/bus.js';
import { gatherGateway } from './gather/gateway.js';
import { gatherModule, gatherPort, listCanInterfaces, listSerialPorts } from './gather/machine.js';
import { gatherReception } from './gather/receiver.js';

export interface Examination {
  readonly receiver: string | null;
  readonly bus: string | null;
  /** The PGNs that are turned on. */
  readonly outputs: readonly Output[];
  readonly listenMs: number;
  /** Sends no roll call through a gateway. */
  readonly listenOnly?: boolean;
}

/** Examines the receiver and the bus that are named, or surveys the machine when neither is. */
export async function examine({
  receiver,
  bus,
  outputs,
  listenMs,
  listenOnly = false,
}: Examination): Promise<Finding[]> {
  if (receiver === null && bus === null) return survey(listenMs);
  const receiverSpec = receiver === null ? null : parseReceiverSpec(receiver);
  const busSpec = bus === null ? null : parseBusSpec(bus);
  const findings = await Promise.all([
    receiverSpec === null ? [] : examineReceiver(receiver ?? '', receiverSpec, outputs, listenMs),
    busSpec === null ? [] : examineBus(bus ?? '', busSpec, listenMs, !listenOnly),
  ]);
  return findings.flat();
}

/** Opens no port: that resets some devices, and an unknown one may be the autopilot. */
async function survey(listenMs: number): Promise<Finding[]> {
  const ports = await listSerialPorts();
  const names = listCanInterfaces();
  const socketcan = gatherModule('socketcan', names.length > 0);
  const interfaces = await Promise.all(
    names.map((name) => gatherInterface(name, socketcan.fault === null, listenMs)),
  );
  return [
    ...moduleFindings(gatherModule('serialport', ports.length > 0)),
    ...moduleFindings(socketcan),
    ...about('serial ports', judgePortList(ports)),
    ...ports.flatMap((path) => about(path, judgePort(gatherPort(path), false))),
    ...about('CAN interfaces', judgeInterfaceList(names)),
    ...interfaces.flatMap((facts) => about(facts.name, judgeInterface(facts))),
  ];
}

async function examineReceiver(
  subject: string,
  spec: ReceiverSpec,
  outputs: readonly Output[],
  listenMs: number,
): Promise<Finding[]> {
  if (spec.kind === 'sim')
    return about(subject, [{ check: 'receiver', found: 'The simulated receiver needs nothing.' }]);
  const { findings, isUsable } =
    spec.kind === 'serial' ? examinePort(subject, spec.path) : { findings: [], isUsable: true };
  if (!isUsable) return findings;
  return [...findings, ...about(subject, judgeReception(await gatherReception(spec, listenMs), outputs))];
}

async function examineBus(
  subject: string,
  spec: BusSpec,
  listenMs: number,
  mayAsk: boolean,
): Promise<Finding[]> {
  switch (spec.kind) {
    case 'socketcan': {
      const module = gatherModule('socketcan', true);
      const facts = await gatherInterface(spec.name, module.fault === null, listenMs);
      return [...moduleFindings(module), ...about(subject, judgeInterface(facts))];
    }
    case 'file':
      return about(subject, [judgeFile(gatherFileFault(spec.path))]);
    case 'stdout':
    case 'sim':
      return about(subject, [{ check: 'bus', found: 'This bus needs nothing.' }]);
    default: {
      const { findings, isUsable } =
        'path' in spec ? examinePort(subject, spec.path) : { findings: [], isUsable: true };
      if (!isUsable) return findings;
      return [...findings, ...about(subject, judgeGateway(await gatherGateway(spec, listenMs, mayAsk)))];
    }
  }
}

function examinePort(subject: string, path: string): { findings: Finding[]; isUsable: boolean } {
  const port = gatherPort(path);
  const findings = [
    ...moduleFindings(gatherModule('serialport', true)),
    ...about(subject, judgePort(port, true)),
  ];
  return { findings, isUsable: isFree(port) && !hasFailure(findings) };
}

function moduleFindings(module: ModuleFacts): Finding[] {
  return about(module.name, [judgeModule(module)]);
}

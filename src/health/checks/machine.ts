import type { Condition } from '../condition.js';
import { MACHINE } from '../subjects/machine.js';
import { PORT } from '../subjects/serial-port.js';
import type { ModuleFacts, PortFacts } from './facts.js';
import type { Outcome } from './outcome.js';

/** What nobody has asked for cannot keep the bridge from working. */
const unless = (isWanted: boolean, condition: Condition): Condition =>
  isWanted ? condition : { ...condition, severity: 'warning' };

export function judgeModule({ fault, isNeeded }: ModuleFacts): Outcome {
  return {
    check: 'module',
    found: fault === null ? 'The native module loads.' : unless(isNeeded, MACHINE.module(fault)),
  };
}

export function judgePortList(paths: readonly string[]): Outcome[] {
  return paths.length === 0 ? [{ check: 'port', found: MACHINE.noPorts() }] : [];
}

export function judgeInterfaceList(names: readonly string[]): Outcome[] {
  return names.length === 0 ? [{ check: 'interface', found: MACHINE.noInterfaces() }] : [];
}

export function judgePort(port: PortFacts, wasNamed: boolean): Outcome[] {
  const { path, stablePath } = port;
  const fault = portFault(port);
  if (fault !== null) return [{ check: 'port', found: unless(wasNamed, fault) }];
  const bridge = port.holders[0];
  if (bridge !== undefined) return [{ check: 'port', found: PORT.heldByBridge(bridge.pid) }];
  if (!wasNamed)
    return [
      { check: 'port', found: `To listen to this port: gnss2n2k doctor --receiver ${stablePath ?? path}` },
    ];
  const outcomes: Outcome[] = [{ check: 'port', found: 'The port exists and may be opened.' }];
  if (stablePath !== null && !path.startsWith('/dev/serial/'))
    outcomes.push({ check: 'port-name', found: PORT.unsteadyName(path, stablePath) });
  return outcomes;
}

export function isFree(port: PortFacts): boolean {
  return portFault(port) === null && port.holders.length === 0;
}

function portFault({ path, exists, isPermitted, group, holders, isConsole }: PortFacts): Condition | null {
  if (!exists) return PORT.absent(path);
  if (isConsole) return PORT.console(path);
  if (!isPermitted) return PORT.forbidden(path, group);
  const stranger = holders.find(({ name }) => name !== 'gnss2n2k');
  return stranger === undefined ? null : PORT.held(path, stranger);
}

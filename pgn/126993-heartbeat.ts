import { definePgn } from './definition.js';
import { lookup, reserved, unsigned } from './fields.js';
import { CanControllerState, EquipmentStatus } from './lookups.js';

export const heartbeatPgn = definePgn({
  pgn: 126993,
  name: 'Heartbeat',
  priority: 7,
  framing: 'single',
  intervalMs: 60_000,
  evidence: 'captured',
  note: 'A few devices, and canboatjs, count the interval in steps of 10 ms.',
  fields: [
    unsigned('intervalMs', 16),
    unsigned('counter', 8),
    lookup('controller1State', 2, CanControllerState),
    lookup('controller2State', 2, CanControllerState),
    lookup('equipmentStatus', 2, EquipmentStatus),
    reserved(34),
  ],
});

import { identifier, lookup, nodeName } from './fields.js';
import { AlertCategory, AlertType } from './lookups.js';

/** Every PGN about an alert begins with these, which say which alert it is. */
export const ALERT_IDENTITY = [
  lookup('type', 4, AlertType),
  lookup('category', 4, AlertCategory),
  identifier('system', 8),
  identifier('subsystem', 8),
  identifier('id', 16),
  nodeName('sourceName'),
  identifier('sourceInstance', 8),
  identifier('sourceIndex', 8),
  identifier('occurrence', 8),
] as const;

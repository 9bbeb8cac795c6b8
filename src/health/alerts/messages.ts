import {
  AlertCategory,
  AlertLanguage,
  alertPgn,
  AlertState,
  alertTextPgn,
  AlertThreshold,
  AlertTrigger,
  encode,
  nameText,
  type Values,
} from '../../../pgn/index.js';
import { encodeName, type NodeName } from '../../n2k/identity.js';
import type { Alert } from './alert.js';

/** Signal K sends its alerts as technical ones of this system. Others may stand for texts that a display has built in. */
const SYSTEM = 5;
/** Tells a display's user which device speaks. */
const LOCATION = 'GNSS';

type Identity = Omit<Values<typeof alertTextPgn>, 'language' | 'description' | 'location'>;

export function identityOf({ rule, occurrence }: Alert, name: NodeName): Identity {
  return {
    type: rule.type,
    category: AlertCategory.technical,
    system: SYSTEM,
    subsystem: 0,
    id: rule.id,
    sourceName: nameText(encodeName(name)),
    sourceInstance: name.deviceInstance,
    sourceIndex: 0,
    occurrence,
  };
}

export function encodeStatus(alert: Alert, name: NodeName): Uint8Array {
  const { state } = alert;
  return encode(alertPgn, {
    ...identityOf(alert, name),
    isSilenced: Number(state === 'silenced'),
    isAcknowledged: Number(state === 'acknowledged'),
    isEscalated: 0,
    canBeSilenced: 1,
    canBeAcknowledged: 1,
    canBeEscalated: 0,
    acknowledgerName: alert.answeredBy,
    trigger: AlertTrigger.automatic,
    threshold: state === 'normal' ? AlertThreshold.normal : AlertThreshold.exceeded,
    alertPriority: alert.rule.id,
    state: AlertState[state],
  });
}

export function encodeText(alert: Alert, name: NodeName): Uint8Array {
  return encode(alertTextPgn, {
    ...identityOf(alert, name),
    language: AlertLanguage.ukEnglish,
    // It may hold another device's name, and not every display reads UTF-16.
    description: alert.text.replace(/[^ -~]/gu, '?'),
    location: LOCATION,
  });
}

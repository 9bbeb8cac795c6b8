import { BROADCAST_ADDRESS, HIGHEST_ADDRESS, type N2kHeader, type N2kMessage } from './frame.js';

/** A message that may ask for an answer, and whether it came by ISO transport. */
export interface Question extends N2kMessage {
  readonly carrier?: 'transport';
}

/** Whether a message is for us alone, from a node that can be answered. Only those get a refusal. */
export function isPersonal({ src, dst }: N2kHeader): boolean {
  return dst !== BROADCAST_ADDRESS && src <= HIGHEST_ADDRESS;
}

/** The broadcast address when the sender has none of its own. */
export function replyAddress({ src }: N2kHeader): number {
  return src <= HIGHEST_ADDRESS ? src : BROADCAST_ADDRESS;
}

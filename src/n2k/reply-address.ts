import { BROADCAST_ADDRESS, HIGHEST_ADDRESS, type N2kHeader } from './frame.js';

/** Whether a message is for us alone, from a node that can be answered. Only those get a refusal. */
export function isPersonal({ src, dst }: N2kHeader): boolean {
  return dst !== BROADCAST_ADDRESS && src <= HIGHEST_ADDRESS;
}

/** The broadcast address when the sender has none of its own. */
export function replyAddress({ src }: N2kHeader): number {
  return src <= HIGHEST_ADDRESS ? src : BROADCAST_ADDRESS;
}

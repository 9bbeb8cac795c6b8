// What the gateways that own their address have in common: they pass whole messages, and we only listen.
import { isBusHeader, type RecordSink } from '../../formats/common/record.js';
import { faultFrom } from '../../health/fault.js';
import { GATEWAY } from '../../health/subjects/gateway.js';
import { framingOf } from '../../n2k/framing.js';
import { MessageSplitter } from '../../n2k/splitter.js';
import { MAX_TRANSPORT_BYTES } from '../../n2k/transport.js';
import { FaultError } from '../fault.js';
import type { GatewayPort } from './protocol.js';

export class CannotSendError extends FaultError {
  constructor(...details: Parameters<typeof GATEWAY.listener>) {
    super(faultFrom({ ...GATEWAY.listener(...details), severity: 'fault' }));
  }
}

/** Hands on each message as the frames that carried it, which is what the users of a link expect. */
export function frameSink(port: GatewayPort): RecordSink {
  const splitter = new MessageSplitter(framingOf);
  return {
    frame: (frame) => port.onFrame(frame),
    message(message): void {
      if (!isBusHeader(message) || message.data.length > MAX_TRANSPORT_BYTES) return;
      for (const frame of splitter.split(message)) port.onFrame(frame);
    },
  };
}

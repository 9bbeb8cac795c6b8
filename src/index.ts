// The library's public face. Whatever is exported here keeps working in every later release.

// A receiver's output and commands
export { BLOCKS, type BinaryMessage } from './receiver/binary/index.js';
export { COMMANDS, searchCommands } from './receiver/commands/catalogue.js';
export { type ControlLevel, permits } from './receiver/commands/control-level.js';
export type { CommandEntry } from './receiver/commands/entry.js';
export { parseCommand, type ParsedCommand, type ReceiverCommand } from './receiver/commands/parse.js';
export { type Discard, type DiscardCause, isFault } from './receiver/framing/discard.js';
export { frameBlock, frameSentence } from './receiver/framing/frames.js';
export { ReceiverParser } from './receiver/framing/parser.js';
export type { ParserEvents } from './receiver/framing/scanner.js';
export type { MessageOf, ReceiverMessage } from './receiver/message.js';
export type { ReceiverPort } from './receiver/port.js';
export { SENTENCES, type SentenceMessage } from './receiver/sentences/index.js';

// PGNs and frames
export * from '../pgn/definitions.js';
export * from '../pgn/lookups.js';
export {
  decode as decodePgn,
  type Decoded,
  encode as encodePgn,
  findPgn,
  isValue,
  OUT_OF_RANGE,
  type PgnDefinition,
  PGNS,
  type Values,
} from '../pgn/index.js';
export { type CanFrame, canIdOf, headerOf, type N2kMessage } from './n2k/frame.js';
export { framingOf } from './n2k/framing.js';
export { Reassembler } from './n2k/reassembler.js';
export { MessageSplitter } from './n2k/splitter.js';

// From the one to the other
export type { BridgeInput, BridgeOutputs } from './bridge/bridge.js';
export type { Config } from './bridge/config/config.js';
export { parseConfig } from './bridge/config/parse-config.js';
export { type BridgeOptions, createBridge, type EmbeddedBridge } from './bridge/create-bridge.js';
export { ReceiverLogConverter } from './logs/receiver-conversion/converter.js';
export type { Notice } from './support/notice.js';
export type { SavedState } from './bridge/state/saved-state.js';

// For tests
export type { Timed } from './support/timed.js';
export { VirtualClock } from './support/virtual-clock.js';
export { SimulatedReceiver, type SimulatedReceiverOptions } from './sim/receiver/simulated-receiver.js';

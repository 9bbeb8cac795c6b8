export * from './definitions.js';
export { decode } from './codec/decode.js';
export { encode } from './codec/encode.js';
export * from './codec/pairs.js';
export { characterCount, nameText } from './codec/text.js';
export * from './definition.js';
export type { Field } from './fields.js';
export * from './lookups.js';
export * from './registry.js';

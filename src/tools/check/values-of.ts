import { decode, type Decoded, type PgnDefinition } from '../../../pgn/index.js';

let latestData: Uint8Array | undefined;
let latestDefinition: PgnDefinition | undefined;
let latestValues: unknown;

/** `decode` that remembers its last result, since one rule after another asks about the same message. */
export function valuesOf<Definition extends PgnDefinition>(
  definition: Definition,
  data: Uint8Array,
): Readonly<Decoded<Definition>> {
  if (data !== latestData || definition !== latestDefinition) {
    latestData = data;
    latestDefinition = definition;
    latestValues = decode(definition, data);
  }
  return latestValues as Decoded<Definition>;
}

import { type Field, findPgn, isValue } from '../../../../pgn/index.js';
import { error } from '../finding.js';
import { positionIn } from '../motion.js';
import { DEFAULT_INTERVALS_MS } from '../navigation-pgns.js';
import { Rule, type Sighting } from '../rule.js';
import { valuesOf } from '../values-of.js';

const SHORT = error('value', 'The message is too short');
const IMPOSSIBLE = error('value', 'A value is impossible');
const NULL_ISLAND = error('value', 'The position is 0° N 0° E instead of "not available"');

/** Devices may leave out the reserved bits at the end. */
function bytesNeeded(fields: readonly Field[]): number {
  const needed = fields.slice(0, fields.findLastIndex(({ kind }) => kind !== 'reserved') + 1);
  return Math.ceil(needed.reduce((sum, { bits }) => sum + bits, 0) / 8);
}

/** A navigation message is cut short, or holds what no measurement can be. */
export class ValueRule extends Rule {
  observe(seen: Sighting): void {
    if (!DEFAULT_INTERVALS_MS.has(seen.pgn)) return;
    const definition = findPgn(seen.pgn)!;
    const needed = bytesNeeded(definition.fields);
    if (seen.data.length < needed) return this.report(SHORT, seen, `${seen.data.length} of ${needed} bytes`);
    const values = valuesOf(definition, seen.data);
    for (const field of definition.fields) {
      const value = values[field.name];
      if (field.kind !== 'number' || !field.range || typeof value !== 'number' || !isValue(value)) continue;
      const [min, max] = field.range;
      if (value < min - field.resolution || value > max + field.resolution) {
        this.report(IMPOSSIBLE, seen, `${field.name} is ${value}`);
      }
    }
    if (values.latitudeDeg === 0 && values.longitudeDeg === 0 && positionIn(seen)) {
      this.report(NULL_ISLAND, seen, 'a plotter would show it as a fix');
    }
  }
}

import { parseJson } from '../../support/json.js';
import { fieldOf } from './field-mender.js';
import { type Salvage, salvageState } from './salvage.js';
import { FRESH_STATE, migrated, type SavedState, STATE_VERSION } from './saved-state.js';

/** What the text of a state file came to. */
export type Recovery = { readonly state: SavedState } & (
  | { readonly outcome: 'sound' }
  | { readonly outcome: 'later-format'; readonly version: number }
  /** Nothing in the damaged file suggests that it held anything but what the copy holds. */
  | { readonly outcome: 'restored'; readonly damage: string }
  | { readonly outcome: 'incomplete'; readonly damage: string; readonly hasCopy: boolean }
);

const MOST_FIELDS_NAMED = 3;

/** Some editors put a byte order mark first. */
const contentOf = (text: string): unknown => parseJson(text.replace(/^\uFEFF/, ''));

const isOfReceiver = (field: string): boolean => /^receiver(s|Commands)\b/.test(field);

function laterVersion(content: unknown): number | null {
  const version = fieldOf(content, 'version');
  return typeof version === 'number' && version > STATE_VERSION ? version : null;
}

function describeBad({ badFields }: Salvage): string {
  const more = badFields.length - MOST_FIELDS_NAMED;
  const named = badFields.slice(0, MOST_FIELDS_NAMED).join(', ');
  return `${named}${more > 0 ? ` and ${more} more` : ''} ${badFields.length === 1 ? 'is' : 'are'} wrong`;
}

/** The copy may date from before the later release ran, so it counts only if no receiver's setting is understood. */
function understood(content: unknown, copy: SavedState | null): SavedState {
  const own = salvageState(content, null)?.state ?? FRESH_STATE;
  const hasSettings = migrated(own).receivers.some(({ commands }) => commands.length > 0);
  return hasSettings ? own : (salvageState(content, copy)?.state ?? own);
}

/** Makes the most of a state file and of its copy, which is null if there is none. A sound file alone decides. */
export function recoverState(text: string, copyText: string | null): Recovery {
  const content = contentOf(text);
  const copyContent = contentOf(copyText ?? '');
  const copy = salvageState(copyContent, null);
  const version = laterVersion(content);
  if (version !== null)
    return { outcome: 'later-format', version, state: understood(content, copy?.state ?? null) };

  const salvage = salvageState(content, copy?.state ?? null);
  if (salvage?.badFields.length === 0) return { outcome: 'sound', state: salvage.state };

  const state = salvage?.state ?? copy?.state ?? FRESH_STATE;
  const copyVersion = laterVersion(copyContent);
  if (copyVersion !== null) return { outcome: 'later-format', version: copyVersion, state };

  // After a power cut, a file system may show zeros in place of what it had not yet written.
  const remains = text.replaceAll('\0', '').trim();
  const unusable =
    remains === '' ? 'it is empty' : content === undefined ? 'it is not JSON' : 'it holds no state';
  const damage = salvage === null ? unusable : describeBad(salvage);
  // Only an edit makes the file newer than its copy. A receiver's setting that is bad may be such an edit, mistyped.
  const agreesWithCopy =
    salvage === null
      ? copyText?.startsWith(remains) === true
      : !salvage.badFields.some(isOfReceiver) && JSON.stringify(state) === JSON.stringify(copy?.state);
  return agreesWithCopy && copy?.badFields.length === 0
    ? { outcome: 'restored', damage, state }
    : { outcome: 'incomplete', damage, hasCopy: copy !== null, state };
}

import * as v from 'valibot';
import type { RememberedChange } from '../bridge/remembered-changes.js';

/** As the page and the command line send it. */
export const REMEMBERED_CHANGE: v.GenericSchema<unknown, RememberedChange> = v.variant('action', [
  v.object({ action: v.literal('forget'), serialNumber: v.nullable(v.string()), key: v.string() }),
  v.object({ action: v.literal('keep'), key: v.string(), choice: v.picklist(['bridge', 'receiver']) }),
]);

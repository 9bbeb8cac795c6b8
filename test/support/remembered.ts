import type { RememberedSetting } from '../../src/receiver/session/status.js';

/** A bias of 90° that somebody has turned to 45° behind the bridge's back. */
export const CONFLICT: RememberedSetting = {
  serialNumber: '1408731',
  key: 'JATT,HBIAS',
  command: '$JATT,HBIAS,90',
  isSaved: false,
  state: 'conflict',
  receiverCommand: '$JATT,HBIAS,45',
};

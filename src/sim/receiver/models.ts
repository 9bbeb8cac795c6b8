export const MODEL_NAMES = ['vector-2005', 'crescent', 'vega'] as const;
export type ModelName = (typeof MODEL_NAMES)[number];

/** What a receiver without a fix sends: empty fields, its last position and time, or that position with a running time. */
export const LOST_FIX_OUTPUTS = ['blank', 'repeat', 'timekeep'] as const;
export type LostFixOutput = (typeof LOST_FIX_OUTPUTS)[number];

export interface Model {
  readonly serialNumber: string;
  /** The answer to `$JT`. */
  readonly engine: string;
  readonly firmware: string;
  readonly hasHeading: boolean;
  /** GPS alone, shorter sentences, no banner, a shorter `$JSHOW`, and `$PCSI,ACK` as the answer to `$GPMSK`. */
  readonly isOld: boolean;
  readonly lostFix: LostFixOutput;
  readonly unknownCommands: RegExp | null;
  readonly missingMessages: RegExp | null;
  /** The only names that it takes for these messages. `$JSHOW` gives the first. */
  readonly ownNames: Readonly<Partial<Record<string, readonly string[]>>>;
}

export const MODELS: Readonly<Record<ModelName, Model>> = {
  'vector-2005': {
    serialNumber: '805123',
    engine: 'SX1',
    firmware: '1.8',
    hasHeading: true,
    isOld: true,
    lostFix: 'repeat',
    unknownCommands: /^(JK,SHOW|JSHOW,|JNMEA|JSYSVER|JDIFFX|JMODE|JRAIM)/,
    missingMessages: /^(G[NLABQ]|GP(THS|HEV|GNS|GRS|GBS|DTM)|PASHR|PTSS1|PSAT|Bin3$)/,
    ownNames: { GPHDT: ['HEHDT', 'HDT'], GPROT: ['HEROT', 'ROT'], GPHPR: ['HPR'] },
  },
  crescent: {
    serialNumber: '1408731',
    engine: 'SX2g',
    firmware: '6.8Hx',
    hasHeading: false,
    isOld: true,
    lostFix: 'repeat',
    unknownCommands: /^(JK,SHOW|JSHOW,THISPORT|JDIFFX|JNMEA)/,
    missingMessages: /^(G[NLABQ]|PSAT|Bin3$)/,
    ownNames: {},
  },
  vega: {
    serialNumber: '20260042',
    // The manual gives no code for a Vega, so it has that of the only compass listed.
    engine: 'SX2a',
    firmware: '6.0Aa05',
    hasHeading: true,
    isOld: false,
    lostFix: 'blank',
    unknownCommands: null,
    missingMessages: null,
    ownNames: {},
  },
};

const ALIASES: Partial<Record<string, string>> = {
  HDT: 'GPHDT',
  HEHDT: 'GPHDT',
  ROT: 'GPROT',
  HEROT: 'GPROT',
  HETHS: 'GPTHS',
  HPR: 'GPHPR',
  GNGSV: 'GPGSV',
  'PSAT,INTLT': 'INTLT',
};

/** The message that a name in `$JASC` stands for; null when this model has other names for it. */
export function messageNamed(name: string, { ownNames }: Model): string | null {
  const message = ALIASES[name] ?? name;
  return (ownNames[message]?.includes(name) ?? true) ? message : null;
}

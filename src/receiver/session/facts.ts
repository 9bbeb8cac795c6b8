import { SERIAL_PORTS } from '../commands/argument.js';
import { BAUD_RATES } from '../commands/tables/system.js';
import { fieldsOf, fieldsOfEach, numberOf } from './reply.js';

/** One thing that the receiver can be asked, as text. */
export interface Fact {
  /** For a setting, its key in the command tables. */
  readonly key: string;
  /** What to ask, the best first. Older receivers lack some. */
  readonly questions: readonly string[];
  /** Null when the reply does not give it. */
  read(lines: readonly string[], question: string): string | null;
  /** How far apart two readings of a measured value may lie. */
  readonly tolerance?: number;
}

type Lines = readonly string[];

const LISTING_GROUPS = ['BAUD', 'ASC', 'BIN', 'DIFF', 'ALT', 'MASK', 'AGE'];
/** Newer boards may run faster than the manual's `$JBAUD` allows. */
const LISTED_BAUD_RATES = [...BAUD_RATES, 230_400, 460_800, 921_600];
const AIDING_LETTERS: Partial<Record<string, string>> = {
  A: 'ALWAYS',
  N: 'NEVER',
  S: 'SOMETIMES',
  T: 'SATS',
};

const numeric = (field: string | undefined): string | null => (numberOf(field) === null ? null : field!);
const word = (field: string | undefined): string | null =>
  field !== undefined && /^\w+$/.test(field) ? field.toUpperCase() : null;

function fact(key: string, question: string, read: (lines: Lines) => string | null | undefined): Fact {
  return { key, questions: [question], read: (lines) => read(lines) ?? null };
}

/** A setting that `$JSHOW` lists, and that newer receivers also give in the one line of `$JSHOW,CONF`. */
function shown(key: string, index: number, read: (fields: Lines) => string | null): Fact {
  return {
    key,
    questions: ['$JSHOW,CONF', '$JSHOW'],
    read: (lines, question) =>
      read(
        (question === '$JSHOW'
          ? fieldsOf(lines, `$>JSHOW,${key.slice(1)}`)
          : fieldsOf(lines, '$>JSHOW,CONF')?.slice(index)) ?? [],
      ),
  };
}

export const SERIAL_NUMBER = fact('serial number', '$JI', (lines) => fieldsOf(lines, '$>JI')?.[0]);

/** Hardware, the date that carries the activations, and firmware. */
export const VERSIONS = fact('versions', '$JI', (lines) => {
  const fields = fieldsOf(lines, '$>JI');
  return fields && [fields[2], fields[5], fields[6]].join();
});

export const ENGINE = fact('engine', '$JT', (lines) => fieldsOf(lines, '$>JT')?.[0]);

/** Older firmware has only the short form, and may give that to both questions. */
export const ACTIVATIONS: Fact = {
  key: 'activations',
  questions: ['$JK,SHOW', '$JK'],
  read: (lines) => fieldsOf(lines, '$>JK')?.join() ?? null,
};

export const COMPASS = fact(
  'compass',
  '$JATT,SUMMARY',
  (lines) => fieldsOf(lines, '$>JATT,SUMMARY') && 'YES',
);

/** That `$JSHOW` is answered at all. The outputs in it are kept by `PortOutputs`. */
export const LISTING = fact('listing', '$JSHOW', (lines) =>
  fieldsOfEach(lines, '$>JSHOW').some(([group = '']) => LISTING_GROUPS.includes(group)) ? 'YES' : null,
);

/** Lines about another port end in its name. */
export const PORT_BAUD = fact('baud rate', '$JSHOW', (lines) => {
  const [baud] = fieldsOfEach(lines, '$>JSHOW,BAUD').find((fields) => fields.length === 1) ?? [];
  return LISTED_BAUD_RATES.includes(Number(baud)) ? numeric(baud) : null;
});

export const PORT_NAME: Fact = {
  key: 'port',
  questions: ['$JSHOW,THISPORT', '$JSHOW'],
  read: (lines) => word(fieldsOf(lines, '$>JSHOW,THISPORT')?.[0]),
};

export const isSerialPort = (name: string | null): boolean => name === null || SERIAL_PORTS.includes(name);

export const ELEVATION_MASK = shown('JMASK', 3, ([degrees]) => numeric(degrees));
export const CORRECTION_AGE = shown('JAGE', 6, ([seconds]) => numeric(seconds));
export const ALTITUDE_AIDING = shown('JALT', 0, ([name = '', value]) => {
  const mode = AIDING_LETTERS[name] ?? word(name);
  if (mode === 'NEVER') return mode;
  return mode === null || numeric(value) === null ? null : `${mode},${value}`;
});

export const CORRECTION_SOURCE: Fact = {
  key: 'JDIFF',
  questions: ['$JDIFF', '$JSHOW'],
  read(lines, question) {
    const source = word(fieldsOf(lines, question === '$JSHOW' ? '$>JSHOW,DIFF' : '$>JDIFF')?.[0]);
    // e-Dif is chosen as X, and reported as AUTO.
    return source === 'AUTO' ? 'X' : source;
  },
};

/** Empty where the receiver does not say. */
export const CORRECTION_KIND = fact('corrections in use', '$JDIFF', (lines) => {
  const fields = fieldsOf(lines, '$>JDIFF');
  return fields && (word(fields[1]) ?? '');
});

export const NAVIGATION_FACTS = [ELEVATION_MASK, CORRECTION_AGE, ALTITUDE_AIDING, CORRECTION_SOURCE];

/** These are learnt from any reply that holds them, whatever it was asked for. */
export const SHARED_FACTS: readonly Fact[] = [
  SERIAL_NUMBER,
  VERSIONS,
  LISTING,
  PORT_BAUD,
  PORT_NAME,
  CORRECTION_KIND,
  ...NAVIGATION_FACTS,
];

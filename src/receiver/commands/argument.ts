/** One comma-separated field of a command. */
export interface Argument {
  /** Null for a fixed word, which stands for itself. */
  readonly name: string | null;
  /** The allowed values, in words. */
  readonly allowed: string;
  /** The one way to write an allowed value; null for any other. */
  readonly canonical: (field: string) => string | null;
  readonly optional?: true;
  /** May be given any number of times. */
  readonly repeats?: true;
  /** Takes all the rest of the line, commas included. */
  readonly takesRest?: true;
  /** Never shown in a log or an error message. */
  readonly secret?: true;
  /** Says which setting is meant (a message, a port), not its value. */
  readonly selects?: true;
}

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)$/;
const MOST_DECIMALS = 9;

/** Rounds to `MOST_DECIMALS`, which no exponent, sign of zero or trailing zero survives. */
function plainNumber(field: string): string | null {
  if (!DECIMAL.test(field) || Math.abs(Number(field)) >= 1e15) return null;
  const plain = Number(field)
    .toFixed(MOST_DECIMALS)
    .replace(/\.?0+$/, '');
  return plain === '-0' ? '0' : plain;
}

function ranged(name: string, min: number, max: number, unit: string, kind: string): Argument {
  return {
    name,
    allowed: `${kind} from ${min} to ${max}${unit && ` (${unit})`}`,
    canonical: (field): string | null => {
      const plain = plainNumber(field);
      return plain !== null && Number(plain) >= min && Number(plain) <= max ? plain : null;
    },
  };
}

export function decimal(name: string, min: number, max: number, unit = ''): Argument {
  return ranged(name, min, max, unit, 'a number');
}

export function whole(name: string, min: number, max: number, unit = ''): Argument {
  const argument = ranged(name, min, max, unit, 'a whole number');
  return {
    ...argument,
    canonical: (field) => (Number.isInteger(Number(field)) ? argument.canonical(field) : null),
  };
}

/** A number for which the manual gives no upper limit: `max` is the most that makes physical sense. */
export function positive(name: string, max: number, unit: string): Argument {
  return { ...decimal(name, Number.MIN_VALUE, max), allowed: `a number above 0, up to ${max} (${unit})` };
}

/** A number that the receiver takes only with a decimal point. */
export function withPoint(argument: Argument): Argument {
  return { ...argument, canonical: (field) => argument.canonical(field)?.replace(/^-?\d+$/, '$&.0') ?? null };
}

export function oneOf(name: string | null, ...values: (string | number)[]): Argument {
  const texts = values.map(String);
  return {
    name,
    allowed: texts.join(', ').replace(/, (?!.*,)/, ' or '),
    canonical: (field): string | null => {
      const value = plainNumber(field) ?? field.toUpperCase();
      return texts.includes(value) ? value : null;
    },
  };
}

export function word(value: string | number): Argument {
  return oneOf(null, value);
}

/** Free text that keeps its letter case. */
export function text(name: string, allowed: string, pattern = /^[^$*]+$/): Argument {
  return { name, allowed, canonical: (field) => (pattern.test(field) ? field : null) };
}

export function either(first: Argument, second: Argument): Argument {
  return {
    name: first.name,
    allowed: `${first.allowed}, or ${second.allowed}`,
    canonical: (field) => first.canonical(field) ?? second.canonical(field),
  };
}

export const optional = (argument: Argument): Argument => ({ ...argument, optional: true });
export const repeated = (argument: Argument): Argument => ({ ...argument, repeats: true });
export const secret = (argument: Argument): Argument => ({ ...argument, secret: true });
export const selecting = (argument: Argument): Argument => ({ ...argument, selects: true });

export const YES_NO = oneOf('state', 'YES', 'NO');
export const ZERO_ONE = oneOf('state', 0, 1);
/** Makes the receiver write the setting to flash. */
export const SAVE = optional(word('SAVE'));
export const OTHER = optional(word('OTHER'));
export const SERIAL_PORTS = ['PORTA', 'PORTB', 'PORTC', 'PORTD'];
/** Absent for the port that the command comes in on. PORTI and PORTJ are the TCP and UDP ports. */
export const PORT = optional(selecting(oneOf('port', 'OTHER', ...SERIAL_PORTS, 'PORTI', 'PORTJ')));
export const LATITUDE = withPoint(decimal('latitude', -90, 90, 'degrees'));
export const LONGITUDE = withPoint(decimal('longitude', -180, 180, 'degrees'));
export const HEIGHT = decimal('height', -1000, 10_000, 'metres above the ellipsoid');
export const PLACE = [LATITUDE, LONGITUDE, HEIGHT];

import {
  type Argument,
  decimal,
  either,
  oneOf,
  optional,
  PORT,
  selecting,
  whole,
  ZERO_ONE,
} from '../argument.js';
import {
  action,
  adjustable,
  command,
  line,
  lines,
  query,
  SELF_SAVING,
  setting,
  type UngroupedEntry,
} from '../entry.js';

const SLOW_RATE = decimal('rate', 0, 1, 'Hz');
export const RATE = either(SLOW_RATE, oneOf(null, 2, 4, 5, 10, 20, 25, 50));

const FAST_SENTENCES = `GPGGA GNGGA GPGLL GNGLL GLGLL GPGNS GNGNS GLGNS GAGNS GPRMC GPVTG GPZDA GPGRS
  GPGSV GNGSV GLGSV GAGSV GBGSV GQGSV GPHDT GPTHS GPHDG GPHDM GPROT GPHPR HPR GPHEV
  HDT HEHDT ROT HEROT HETHS`.split(/\s+/);
const SLOW_SENTENCES = 'GPGSA GNGSA GLGSA GPGST GPRRE GPGBS GPDTM GPALM GLMLA'.split(' ');
const BLOCKS = [
  1, 2, 3, 5, 6, 16, 19, 22, 32, 34, 35, 36, 42, 44, 45, 62, 65, 66, 69, 76, 80, 89, 92, 93, 94, 95, 96, 97,
  98, 99, 100, 122, 209, 309,
];
const DECIMALS = whole('decimals', 1, 8);

function stream(message: string, description: string, rate: Argument): UngroupedEntry {
  return command(`JASC,${message}`, description, setting('all', [rate, PORT]));
}

export const OUTPUT_COMMANDS = [
  command(
    'JASC',
    'Rate of a sentence; 0 stops it. Rates above 10 Hz need a subscription.',
    setting('all', [selecting(oneOf('sentence', ...FAST_SENTENCES)), RATE, PORT]),
    setting('all', [selecting(oneOf('slow sentence', ...SLOW_SENTENCES)), SLOW_RATE, PORT]),
  ),
  stream('PASHR', 'Rate of $PASHR: heading, roll, pitch and heave.', RATE),
  stream('PTSS1', 'Rate of TSS1: heave, roll and pitch.', RATE),
  stream('INTLT', 'Rate of $PSAT,INTLT: the raw tilt sensors.', SLOW_RATE),
  stream('PSAT,INTLT', 'Another name for $JASC,INTLT.', SLOW_RATE),
  stream('PSAT,FVI', 'Rate of $PSAT,FVI: position, velocity and attitude with their deviations.', RATE),
  stream('PSAT,VCT', 'Rate of $PSAT,VCT: the vector between the antennas.', RATE),
  stream('PSAT,BLV', 'Rate of $PSAT,BLV: the vector from the base station.', RATE),
  stream(
    'PSAT,ATTSTAT',
    'Starts or stops $PSAT,ATTSTAT, the state of the second antenna. $JSAVE does not keep it.',
    ZERO_ONE,
  ),
  stream(
    'PSAT,RTKPROG',
    'Starts or stops $PSAT,RTKPROG, the progress to an RTK fix. $JSAVE does not keep it.',
    ZERO_ONE,
  ),
  stream(
    'PSAT,RTKSTAT',
    'Starts or stops $PSAT,RTKSTAT, the state of RTK. $JSAVE does not keep it.',
    ZERO_ONE,
  ),
  stream('D1', 'Starts or stops $RD1, the diagnostics of SBAS and L-band.', ZERO_ONE),
  stream('RD1', 'Another name for $JASC,D1.', ZERO_ONE),
  stream('BIN95', 'Another name for $JBIN,95.', ZERO_ONE),
  stream('RTCM', 'Starts or stops RTCM 2 corrections made from SBAS or a beacon.', ZERO_ONE),
  stream('RTCM3', 'Starts or stops RTCM 3 corrections from a base station.', ZERO_ONE),
  stream('CMR', 'Starts or stops CMR corrections from a base station.', ZERO_ONE),
  stream('ROX', 'Starts or stops ROX corrections from an Eclipse base station.', ZERO_ONE),
  stream('DFX', 'Starts or stops DFX corrections from a Crescent base station.', ZERO_ONE),
  stream('VIRTUAL', 'Starts or stops passing on the RTCM that another port receives.', ZERO_ONE),
  command(
    'JBIN',
    'Rate of a binary block; 0 stops it. Many blocks go no faster than 1 Hz.',
    setting('all', [selecting(oneOf('block', ...BLOCKS)), RATE, PORT]),
  ),
  command('JOFF', 'Stops every message on one port.', action('all', [PORT])),
  command('JOFF,ALL', 'Stops every message on every port.', action('all')),
  command('JSHOW,ASC', 'The sentences that a port sends, with their rates.', query(lines('$>JSHOW'), [PORT])),
  command('JSHOW,GP', 'The GP sentences that a port sends, in one line.', query(line('$>JSHOW'), [PORT])),
  command('JSHOW,BIN', 'The binary blocks that this port sends, in one line.', query(line('$>JSHOW'))),
  adjustable('JNP', 'Decimals of the minutes in positions.', 'all', [DECIMALS]),
  adjustable('JNMEA,PRECISION', 'The same setting as $JNP.', 'all', [DECIMALS], { key: 'JNP' }),
  adjustable(
    'JNMEA,GGAALLGNSS',
    'Whether GGA counts the satellites of every system, not of GPS alone.',
    'all',
  ),
  adjustable('JNMEA,LIMITID', 'Whether the station number in GGA is cut to 10 bits.', 'all'),
  adjustable('JNMEA,PADHDG', 'Whether headings are written with three digits before the point.', 'all'),
  command(
    'JNMEA,BDSOFFSET',
    'A number added to those of BeiDou satellites in GSV.',
    setting('all', [oneOf('offset', 0, 10, 100, 200)]),
  ),
  adjustable(
    'JMODE,NULLNMEA',
    'Whether a lost fix gives empty fields, instead of repeating the last position.',
    'all',
  ),
  adjustable('JMODE,TIMEKEEP', 'Whether the time in sentences runs on without a fix.', 'all'),
  adjustable('JEPHOUT', 'Whether ephemeris blocks repeat, instead of coming only when they change.', 'all', [
    ZERO_ONE,
  ]),
  command(
    'JMSG99',
    'The antenna that Bin99 reports on: 0 for the first, 1 for the second.',
    setting('all', [oneOf('antenna', 0, 1)]),
  ),
  // The manual does not say whether the bare name asks or switches.
  command(
    'JDISNAVMODE',
    'Whether Bin1 and Bin3 report the navigation mode in detail.',
    setting('all', [optional(oneOf('mode', 'DEFAULT', 'PHOENIX'))], { ...SELF_SAVING, reply: lines('$>') }),
  ),
];

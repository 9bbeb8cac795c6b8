import { type Argument, decimal, ZERO_ONE } from '../argument.js';
import { action, adjustable, command, namedOnly, question, setting } from '../entry.js';

// The manual gives both 200 and 3600 as the upper limit, so the wider one is left to the receiver.
export const TIME_CONSTANT: Argument = decimal('time constant', 0, 3600, 'seconds');

export const HEADING_COMMANDS = [
  adjustable(
    'JATT,HBIAS',
    'Heading bias: added to the measured heading to line it up with the keel.',
    'tuning',
    [decimal('bias', -180, 180, 'degrees')],
  ),
  adjustable(
    'JATT,PBIAS',
    'Pitch bias, or roll bias with antennas athwartships: makes up for antennas at unequal heights.',
    'tuning',
    [decimal('bias', -15, 15, 'degrees')],
  ),
  adjustable('JATT,MSEP', 'Antenna separation as measured between their centres, to within 2 cm.', 'tuning', [
    decimal('separation', 0.1, 100, 'metres'),
  ]),
  question('JATT,CSEP', 'Antenna separation as the receiver works it out.'),
  adjustable('JATT,EXACT', 'Whether heading trusts the measured antenna separation alone.', 'tuning'),
  adjustable(
    'JATT,MOVEBASE',
    'Whether a multi-frequency receiver finds the antenna separation by itself.',
    'tuning',
  ),
  adjustable(
    'JATT,ROLL',
    'Whether the antennas lie athwartships and give roll, instead of fore and aft for pitch.',
    'tuning',
  ),
  adjustable(
    'JATT,NEGTILT',
    'Whether the sign of the pitch or roll from the antennas is reversed.',
    'tuning',
  ),
  adjustable('JATT,FLIPBRD', 'Whether the board is mounted upside down.', 'tuning'),
  namedOnly('JATT,ACC90', 'Board orientation on newer models; see the guide of the product.', 'unknown'),
  namedOnly('JATT,ACC180', 'Board orientation on newer models; see the guide of the product.', 'unknown'),
  adjustable('JATT,HTAU', 'Smoothing of heading.', 'tuning', [TIME_CONSTANT]),
  adjustable('JATT,HRTAU', 'Smoothing of rate of turn.', 'tuning', [TIME_CONSTANT]),
  adjustable('JATT,PTAU', 'Smoothing of pitch.', 'tuning', [TIME_CONSTANT]),
  adjustable(
    'JATT,COGTAU',
    'Smoothing of course over ground; the same setting as $JTAU,COG.',
    'tuning',
    [TIME_CONSTANT],
    { key: 'JTAU,COG' },
  ),
  adjustable(
    'JATT,SPDTAU',
    'Smoothing of speed; the same setting as $JTAU,SPEED.',
    'tuning',
    [TIME_CONSTANT],
    { key: 'JTAU,SPEED' },
  ),
  adjustable('JATT,GYROAID', 'Whether the gyro carries heading through short gaps in reception.', 'tuning'),
  adjustable('JATT,TILTAID', 'Whether the tilt sensors narrow the search for a heading.', 'tuning'),
  adjustable(
    'JATT,LEVEL',
    'Whether the search for a heading assumes less than 10 degrees of tilt.',
    'tuning',
  ),
  adjustable(
    'JATT,HIGHMP',
    'Whether heading is held back until it is certain, for sites with much multipath.',
    'tuning',
  ),
  command(
    'JATT,TILTCAL',
    'Takes the present attitude as level for the tilt sensors, replacing the factory calibration for good.',
    action('all', [], { writesFlash: true }),
  ),
  command('JATT,SEARCH', 'Drops the heading solution and looks for a new one.', action('tuning')),
  command(
    'JATT,NMEAHE',
    'Talker of the heading sentences: 0 for GP, 1 for HE (HC in HDM).',
    setting('all', [ZERO_ONE]),
  ),
  question('JATT,SUMMARY', 'Time constants, biases and aiding switches in one line.'),
  question('JATT,HELP', 'The heading commands that this receiver knows.'),
];

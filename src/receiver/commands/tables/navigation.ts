import {
  decimal,
  either,
  HEIGHT,
  LATITUDE,
  LONGITUDE,
  oneOf,
  optional,
  positive,
  repeated,
  selecting,
  whole,
  word,
} from '../argument.js';
import { adjustable, command, line, namedOnly, query, question, SELF_SAVING, setting } from '../entry.js';
import { TIME_CONSTANT } from './heading.js';

const SIGNALS = repeated(
  selecting(
    oneOf(
      'signal',
      'L1CA',
      'L1P',
      'L2P',
      'L2C',
      'G1',
      'G2',
      'E1BC',
      'B1',
      'B2',
      'B3',
      'E5B',
      'QZSL1CA',
      'QZSL2C',
      'ALL',
    ),
  ),
);
const SYSTEM = selecting(oneOf('system', 'GPS', 'GLO', 'GAL'));
const PRN = selecting(whole('satellite', 1, 255));
const PHASE_3 = word('BDSPHASE3');

// Whatever can take away every satellite can silence the receiver, and so needs `all`.
export const NAVIGATION_COMMANDS = [
  command(
    'JMASK',
    'Elevation mask: lower satellites are left out. $JSHOW reads it back.',
    setting('tuning', [whole('elevation', 0, 60, 'degrees')]),
  ),
  command(
    'JALT',
    'Altitude aiding for 2D fixes. The arguments come from older manuals. $JSHOW reads it back.',
    setting('tuning', [word('NEVER'), optional(word(0))]),
    setting('tuning', [word('SOMETIMES'), positive('limit', 100, 'PDOP')]),
    setting('tuning', [word('SATS'), whole('satellites', 1, 99)]),
    setting('tuning', [word('ALWAYS'), HEIGHT, optional(word('GEOID'))]),
  ),
  adjustable(
    'JRAIM',
    'Integrity monitoring (RAIM): the protection radius and its two probabilities.',
    'tuning',
    [
      decimal('radius', 1, 10_000, 'metres'),
      decimal('missed fault', 0.001, 50, 'per cent'),
      decimal('false alarm', 0.001, 50, 'per cent'),
    ],
  ),
  adjustable('JTAU,COG', 'Smoothing of course over ground.', 'tuning', [TIME_CONSTANT]),
  adjustable('JTAU,SPEED', 'Smoothing of speed.', 'tuning', [TIME_CONSTANT]),
  adjustable(
    'JSMOOTH',
    'Length of carrier smoothing. SHORT is 300 s; LONG and DEFAULT are 900 s.',
    'tuning',
    [either(whole('length', 15, 6000, 'seconds'), oneOf(null, 'SHORT', 'LONG', 'DEFAULT'))],
  ),
  adjustable(
    'JAIR',
    'How violent a motion the tracking filters expect.',
    'tuning',
    [oneOf('dynamics', 'NORM', 'HIGH', 'LOW', 'AUTO')],
    { reply: line('$>JAIR') },
  ),
  command(
    'JLIMIT',
    'Estimated error below which the DGPS lamp lights.',
    setting('tuning', [positive('limit', 10_000, 'metres')]),
    query(line('$>JLIM')),
  ),
  // A stored position would be out of date on a boat that has moved.
  adjustable(
    'JPOS',
    'A rough position, to find satellites sooner after a long move.',
    'tuning',
    [LATITUDE, LONGITUDE],
    { key: null },
  ),
  question('JMODE', 'The $JMODE switches that are on.'),
  adjustable('JMODE,MIXED', 'Whether satellites without corrections join a corrected fix.', 'tuning'),
  adjustable('JMODE,BDSOFF', 'Whether BeiDou is left out of the fix.', 'tuning'),
  adjustable('JMODE,SBASR', 'Whether SBAS satellites are also used for ranging.', 'tuning'),
  adjustable('JMODE,SURETRACK', 'Whether SureTrack is used.', 'tuning'),
  namedOnly('JMODE,FOREST', 'More gain, for tracking under trees.', 'query'),
  namedOnly('JMODE,TUNNEL', 'Quicker recovery after the sky was hidden.', 'query'),
  adjustable('JSIGNAL,INCLUDE', 'Signals to track.', 'all', [SIGNALS], { key: 'JSIGNAL' }),
  adjustable('JSIGNAL,EXCLUDE', 'Signals not to track.', 'all', [SIGNALS], { key: 'JSIGNAL' }),
  command(
    'JPRN,EXCLUDE',
    'Satellites to leave out of the fix, or all of BeiDou phase 3.',
    setting('all', [SYSTEM, PRN, optional(repeated(selecting(either({ ...PRN, name: 'more' }, SYSTEM))))]),
    setting('all', [optional(SYSTEM), word('NONE')]),
    setting('all', [PHASE_3], SELF_SAVING),
    query(line('$>JPRN'), [optional(SYSTEM)]),
  ),
  command(
    'JPRN,INCLUDE',
    'Tracks the satellites of BeiDou phase 3 again.',
    setting('all', [PHASE_3], SELF_SAVING),
  ),
  question('JPRN,BDSPHASE3', 'Whether the satellites of BeiDou phase 3 are tracked.'),
  question('JQUERY,GUIDE', 'Whether the fix has settled to its full accuracy.'),
];

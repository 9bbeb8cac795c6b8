import {
  oneOf,
  optional,
  OTHER,
  PLACE,
  positive,
  repeated,
  SAVE,
  selecting,
  SERIAL_PORTS,
  whole,
  word,
  YES_NO,
} from '../argument.js';
import {
  action,
  adjustable,
  command,
  line,
  lines,
  namedOnly,
  query,
  question,
  SELF_SAVING,
  setting,
} from '../entry.js';

const KINDS = repeated(
  selecting(
    oneOf(
      'kind',
      'SBAS',
      'ARTK',
      'ATLAS',
      'RTCM2',
      'EDIF',
      'DFX',
      'CMR',
      'RTCM3',
      'ROX',
      'RTCM_23',
      'BEIDOU',
    ),
  ),
);
const DEVIATIONS = ['latitude', 'longitude', 'height'].map((axis) =>
  positive(`${axis} deviation`, 10_000, 'metres'),
);

export const CORRECTION_COMMANDS = [
  command(
    'JDIFF',
    'Source of corrections. WAAS is any SBAS, LBAND is Atlas, X is e-Dif.',
    setting('tuning', [oneOf('source', 'WAAS', 'BEACON', 'LBAND', 'RTK', 'X', 'NONE'), SAVE]),
    // These give a serial port another job.
    setting('all', [oneOf('port', 'THIS', 'OTHER', ...SERIAL_PORTS), SAVE]),
    query(line('$>JDIFF')),
  ),
  command(
    'JAGE',
    'Age beyond which corrections are no longer used. $JSHOW reads it back.',
    setting('tuning', [whole('age', 6, 8100, 'seconds')]),
  ),
  question('JDIFF,AVAILABLE', 'The kinds of correction that are coming in.'),
  adjustable('JDIFFX,INCLUDE', 'Kinds of correction that may be used.', 'tuning', [KINDS], { key: 'JDIFFX' }),
  adjustable('JDIFFX,EXCLUDE', 'Kinds of correction that may not be used.', 'tuning', [KINDS], {
    key: 'JDIFFX',
  }),
  command(
    'JDIFF,INCLUDE',
    'Allows Atlas; the spelling that the Atlas chapter has for $JDIFFX,INCLUDE.',
    setting('tuning', [selecting(word('ATLAS'))], { key: 'JDIFFX' }),
  ),
  question('JDIFFX,SOURCE', 'Where the corrections in use come from.'),
  question('JDIFFX,TYPE', 'The kind of correction in use.'),
  command(
    'JGEO',
    'Where the SBAS satellites stand; with ALL, the unused ones too.',
    query(lines('$>JGEO'), [optional(word('ALL'))]),
  ),
  namedOnly('JWAASPRN', 'The SBAS satellites to look for.', 'query'),
  command(
    'JFREQ',
    'Tunes the Atlas L-band receiver; 0 or AUTO leaves the choice to it.',
    setting('tuning', [oneOf('automatic', 0, 'AUTO')]),
    setting('tuning', [positive('frequency', 2_000_000, 'kHz'), positive('symbol rate', 115_200, 'baud')]),
    query(line('$>JLBEAM')),
  ),
  question('JLBEAM', 'The Atlas beam in use, and the others known.', lines('$>JLBEAM')),
  question('JLXBEAM', 'Diagnostic details of the Atlas beams.', lines('$>')),
  adjustable('JATLAS,LIMIT', 'Accuracy at which an Atlas solution counts as converged.', 'tuning', [
    oneOf('axes', '3D', 'HORI', 'VERT'),
    positive('limit', 10_000, 'metres'),
    SAVE,
  ]),
  command(
    'JATLAS,POS',
    'The stored position from which Atlas starts; with OTHER, the one for automatic seeding.',
    setting('all', [word('PRESENT'), OTHER], SELF_SAVING),
    setting('all', [...PLACE, OTHER], SELF_SAVING),
    setting('all', [...PLACE, ...DEVIATIONS, OTHER], SELF_SAVING),
    query(line('$>JATLAS'), [OTHER]),
  ),
  command(
    'JATLAS,SEED',
    'Starts Atlas from the stored position or a given one. An error in it stays in the fix.',
    action('all', [OTHER]),
    action('all', PLACE),
    action('all', [...PLACE, ...DEVIATIONS]),
  ),
  adjustable(
    'JATLAS,MODE,AUTOSEED',
    'Whether Atlas starts from where the antenna last stood still.',
    'all',
    [YES_NO],
    SELF_SAVING,
  ),
  question('JATLAS,STATUS,AUTOSEED', 'How automatic seeding went.'),
  command('JATLAS,RESET,ENGINE', 'Makes Atlas converge again from nothing.', action('all')),
];

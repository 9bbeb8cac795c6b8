import {
  oneOf,
  optional,
  PLACE,
  repeated,
  selecting,
  text,
  whole,
  word,
  YES_NO,
  ZERO_ONE,
} from '../argument.js';
import { action, adjustable, command, line, namedOnly, query, question, setting } from '../entry.js';

const RTCM3_MESSAGES = repeated(
  selecting(oneOf('message', 1004, 1005, 1006, 1007, 1008, 1012, 1033, 1104, 4011, 'MSM3', 'MSM4')),
);
const SYSTEM = selecting(oneOf('system', 'GPS', 'GLONASS', 'BEIDOU', 'GALILEO'));
const JRAD = { reply: line('$>JRAD') };
const JRTK = { reply: line('$>JRTK') };

export const BASE_STATION_COMMANDS = [
  question('JQUERY,RTKSTAT', 'The state of RTK, once.'),
  question('JQUERY,RTKPROG', 'The progress to an RTK fix, once.'),
  adjustable(
    'JMODE,STRICTRTK',
    'Whether an RTK fix needs stricter checks and corrections under 30 s old.',
    'tuning',
  ),
  adjustable('JMODE,SURVEY', 'Whether an RTK fix needs residuals under 10 cm.', 'tuning'),
  adjustable('JMODE,SBASNORTK', 'Whether RTK does without the carrier phase of SBAS satellites.', 'tuning'),
  namedOnly('JMODE,GLOFIX', 'Use of GLONASS corrections in RTCM 3.', 'unknown'),
  adjustable('JMODE,CMRPLUS', 'Whether a base station sends CMR+ instead of CMR.', 'all'),
  adjustable(
    'JMODE,BASE',
    'Whether the receiver makes corrections of its own, instead of passing on those it gets.',
    'all',
  ),
  adjustable(
    'JMODE,FIXLOC',
    'Whether a base station keeps its position, instead of averaging it anew.',
    'all',
  ),
  command(
    'JRTK,1',
    'Reference position of the base station; P takes the present one.',
    setting('all', PLACE),
    action('all', [word('P')]),
    query(JRTK.reply),
  ),
  adjustable('JRTK,5', 'Whether the base station is sending RTK corrections.', 'all', [ZERO_ONE], JRTK),
  question('JRTK,6', 'How soon, and on which ports, the base station will send.'),
  command(
    'JRTK,12',
    'Whether a rover may fix its ambiguities (1) or stays in float (0).',
    setting('tuning', [ZERO_ONE]),
  ),
  question('JRTK,17', 'The position that the base station broadcasts.'),
  question('JRTK,18', 'Distance from the base station.'),
  question('JRTK,18,BEARING', 'Bearing from the base station.'),
  question('JRTK,18,NEU', 'Distance from the base station, and its parts north, east and up.'),
  adjustable(
    'JRTK,28',
    'The number that the base station broadcasts; CMR has room for 0 to 31 only.',
    'all',
    [whole('station', 0, 4095)],
  ),
  adjustable('JRTCM3,INCLUDE', 'RTCM 3 messages that the base station sends.', 'all', [RTCM3_MESSAGES], {
    key: 'JRTCM3',
  }),
  adjustable('JRTCM3,EXCLUDE', 'RTCM 3 messages that the base station leaves out.', 'all', [RTCM3_MESSAGES], {
    key: 'JRTCM3',
  }),
  adjustable('JRTCM3,ANTNAME', 'The antenna model that the base station broadcasts.', 'all', [
    text('model', 'a name from the NGS antenna list'),
  ]),
  command('JRTCM3,NULLANT', 'Broadcasts no antenna model.', setting('all', [], { key: 'JRTCM3,ANTNAME' })),
  command(
    'JDIFFX,GNSSOUT',
    'The systems for which corrections are sent.',
    setting('all', [SYSTEM, YES_NO]),
    query(line('$>JDIFFX'), [optional(SYSTEM)]),
  ),
  command(
    'JRAD,1',
    'Reference position for e-Dif or a DGPS base station; P takes the present one.',
    setting('all', PLACE, JRAD),
    action('all', [word('P')], JRAD),
    query(JRAD.reply),
  ),
  command('JRAD,2', 'Calibrates e-Dif against the reference position.', action('all', [], JRAD)),
  command('JRAD,3', 'Starts e-Dif, or calibrates it against the present position.', action('all', [], JRAD)),
  command('JRAD,7', 'Whether e-Dif calibrates again by itself.', setting('all', [ZERO_ONE], JRAD)),
  command(
    'JRAD,9',
    'Starts (1,1) or stops (0) work as a DGPS base station at the reference position.',
    setting('all', [word(1), word(1)], JRAD),
    setting('all', [word(0)], JRAD),
  ),
  command(
    'JRAD,10',
    'Whether a DGPS base station also sends BeiDou corrections.',
    setting('all', [ZERO_ONE], JRAD),
  ),
];

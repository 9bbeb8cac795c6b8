import {
  type Argument,
  decimal,
  either,
  oneOf,
  optional,
  positive,
  whole,
  withPoint,
  word,
} from '../argument.js';
import {
  action,
  command,
  line,
  lines,
  namedOnly,
  NO_REPLY,
  query,
  question,
  SELF_SAVING,
  setting,
} from '../entry.js';

const EMPTY: Argument = { ...word(''), allowed: 'empty' };
const TUNING = [
  either(withPoint(decimal('frequency', 283.5, 325, 'kHz')), EMPTY),
  oneOf('frequency mode', 'M', 'A', 'D'),
  either(oneOf('bit rate', 100, 200), EMPTY),
  oneOf('rate mode', 'M', 'A', 'D'),
];

function conflict([frequency, frequencyMode, bitRate, rateMode]: readonly string[]): string | null {
  if (frequencyMode === 'M' && frequency === '') return 'manual tuning (M) needs a frequency.';
  return rateMode === 'M' && bitRate === '' ? 'a manual bit rate (M) needs 100 or 200.' : null;
}

const PCSI = lines('$PCSI');
const TUNED = { kind: 'line', prefix: '$CRMSS', olderPrefix: '$PCSI,ACK,GPMSK' } as const;
const PERIOD = whole('period', 0, 99, 'seconds');

export const BEACON_COMMANDS = [
  command(
    'GPMSK',
    'Tunes the beacon receiver: M by hand, A by search, D from its station list. A period repeats $CRMSS.',
    setting('tuning', [...TUNING, optional(EMPTY)], { reply: TUNED, conflict }),
    setting('tuning', [...TUNING, word(0)], { reply: NO_REPLY, conflict }),
    setting('all', [...TUNING, whole('period', 1, 100, 'seconds')], { reply: TUNED, conflict }),
  ),
  question('GPCRQ,MSK', 'How the beacon receiver is tuned.', line('$CRMSK')),
  question('GPCRQ,MSS', 'Strength and quality of the beacon signal.', line('$CRMSS')),
  {
    ...namedOnly('PCSI,0', 'The $PCSI commands that the beacon receiver knows.', 'query'),
    forms: [query(PCSI)],
  },
  command(
    'PCSI,1',
    'Status of the first beacon channel: once, or repeated; S keeps it repeating after a restart.',
    query(PCSI),
    setting('all', [PERIOD], { reply: PCSI }),
    setting('all', [PERIOD, word('S')], { ...SELF_SAVING, reply: PCSI }),
  ),
  command(
    'PCSI,2',
    'Status of the second beacon channel: once, or repeated.',
    query(PCSI),
    setting('all', [PERIOD], { reply: PCSI }),
  ),
  question('PCSI,3,1', 'What the beacon search found on each frequency.', PCSI),
  question('PCSI,3,2', 'The ten nearest beacon stations.', PCSI),
  question('PCSI,3,3', 'All beacon stations that the receiver knows.', PCSI),
  command(
    'PCSI,4',
    'Forgets the results of the beacon search.',
    action('all', [], { reply: line('$PCSI,ACK') }),
  ),
  command(
    'PCSI,5',
    'Baud rates of the two ports of a beacon board that is used by itself.',
    setting('all', [positive('port 0', 115_200, 'baud'), positive('port 1', 115_200, 'baud')], SELF_SAVING),
  ),
  command('PCSI,6', 'Restarts the beacon receiver.', action('all', [], { reply: PCSI })),
  command(
    'PCSI,7',
    'Which port of a beacon board carries RTCM: 1 for port 0, 2 for port 1.',
    setting('all', [oneOf('mode', 1, 2)], { reply: line('$PCSI,ACK'), key: null }),
  ),
];

import { oneOf, optional, positive, SAVE, secret, SERIAL_PORTS, text, word } from '../argument.js';
import {
  action,
  adjustable,
  command,
  line,
  lines,
  namedOnly,
  NO_REPLY,
  query,
  question,
  SAVING,
  SELF_SAVING,
  setting,
} from '../entry.js';

export const BAUD_RATES = [4800, 9600, 19_200, 38_400, 57_600, 115_200];

const BAUD_PORT = optional(oneOf('port', 'OTHER', ...SERIAL_PORTS));
const CONNECTABLE = ['A', 'B', 'C', 'D', ...SERIAL_PORTS];

export const SYSTEM_COMMANDS = [
  question('JI', 'Serial number, hardware, subscription dates and firmware version.'),
  question('JT', 'The type of GNSS engine.'),
  namedOnly('JHTYPE,SHOW', 'The type of hardware.', 'query'),
  question('JSYSVER', 'The version of the boot loader.', line('$>SYSVER')),
  question('JQUERY,TEMPERATURE', 'The temperature inside the receiver.'),
  question('JSHOW', 'The whole configuration: ports, outputs and navigation settings.', lines('$>JSHOW')),
  question('JSHOW,CONF', 'The navigation settings in one line.'),
  question('JSHOW,THISPORT', 'The port that the question came in on.'),
  command(
    'JSAVE',
    'Saves the configuration to flash, which takes about five seconds.',
    action('tuning', [], { reply: SAVING, writesFlash: true }),
  ),
  command(
    'JRESET',
    'Saves factory settings and stops all output. ALL clears almanacs too; BOOT also restarts cold.',
    action('all', [optional(oneOf('extent', 'ALL', 'BOOT'))], { reply: SAVING, writesFlash: true }),
  ),
  command('JBOOT', 'Restarts the receiver with its saved settings.', action('all', [], { reply: NO_REPLY })),
  // Applying a baud rate again would cut a link that has just been found to work.
  command(
    'JBAUD',
    'Baud rate of this port, the other one or a named one.',
    setting('all', [oneOf('rate', ...BAUD_RATES), BAUD_PORT, SAVE], { reply: line('$>JBAUD'), key: null }),
    query(line('$>JBAUD'), [BAUD_PORT]),
  ),
  command(
    'JCONN',
    'Joins two ports, so that bytes pass straight through; X parts them.',
    action('all', [oneOf('port', ...CONNECTABLE), oneOf('port', ...CONNECTABLE)]),
    action('all', [word('X')]),
  ),
  command(
    'JRELAY',
    'Sends text out of a port. A101 and A325 antennas take $JTILT, $JQUERYMODE, $JSERIALMODE and $JN2KMODE this way, on PORTC.',
    action('all', [
      oneOf('port', ...SERIAL_PORTS),
      { ...text('text', 'any text without *', /^[^*]+$/), takesRest: true },
    ]),
  ),
  adjustable(
    'JK',
    'Enters a licence key, or shows the subscription code and its expiry.',
    'all',
    [secret(text('key', '10 or 56 characters, from Hemisphere', /^([^$* ]{10}|[^$* ]{56})$/))],
    SELF_SAVING,
  ),
  question('JK,SHOW', 'The activations and subscriptions, by name.'),
  adjustable(
    'JAPP',
    'Which of the two installed firmware applications runs.',
    'all',
    [oneOf('slot', 1, 2, 'OTHER', 'O')],
    SELF_SAVING,
  ),
  namedOnly('JFORCEAPP', 'Forces one application of multi-function firmware.', 'unknown'),
  adjustable('JPPS,WIDTH', 'Width of the timing pulse. Only its own SAVE keeps it.', 'all', [
    positive('width', 1_000_000, 'microseconds'),
    SAVE,
  ]),
  adjustable('JPPS,FREQ', 'Frequency of the timing pulse. Only its own SAVE keeps it.', 'all', [
    positive('frequency', 1_000_000, 'Hz'),
    SAVE,
  ]),
  adjustable(
    'JPPS,PERIOD',
    'The same setting as $JPPS,FREQ, given as a period.',
    'all',
    [positive('period', 86_400, 'seconds'), SAVE],
    { key: 'JPPS,FREQ' },
  ),
  adjustable('JTIMING,ATLASCLOCK', 'Whether Atlas steers the clock of the receiver.', 'all'),
  adjustable(
    'JTIMING,HALTCLOCKSTEER',
    'Whether the clock is left unsteered, for use with an atomic reference.',
    'all',
  ),
  adjustable('JTIMING,MANUALMARK', 'Whether the event marker input is on.', 'all'),
];

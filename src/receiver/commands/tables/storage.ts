import { optional, PORT, text, word, ZERO_ONE } from '../argument.js';
import { action, command, line, lines, query, question, setting } from '../entry.js';

const JFLASH = { reply: line('$>JFLASH') };
const FILE = text('file', 'up to 8 characters, and up to 3 after a dot', /^[\w-]{1,8}(\.\w{1,3})?$/);

export const STORAGE_COMMANDS = [
  question('JFLASH,DIR', 'The files at the top of the USB drive.', lines('$>JFLASH')),
  question('JFLASH,FREESPACE', 'The room left on the USB drive.'),
  question('JFLASH,QUERYCONNECT', 'Whether a USB drive is plugged in.', lines('$>')),
  command('JFLASH,FILE,OPEN', 'Starts a log file under the next free name.', action('all', [], JFLASH)),
  command(
    'JFLASH,FILE,NAME',
    'Opens a log file by name, overwriting it unless APPEND is given; or names the open one.',
    action('all', [FILE, optional(word('APPEND'))], JFLASH),
    query(JFLASH.reply),
  ),
  command(
    'JFLASH,FILE,CLOSE',
    'Closes the log file, so that the drive can be pulled.',
    action('all', [], JFLASH),
  ),
  command(
    'JFLASH,NOTIFY,CONNECT',
    'Whether plugging or pulling a USB drive is announced.',
    setting('all', [ZERO_ONE, PORT]),
  ),
];

import { expect, it } from 'vitest';
import { CONTROL_LEVELS, permits } from '../../../src/receiver/commands/control-level.js';
import { checkedCommand, parseCommand } from '../../../src/receiver/commands/parse.js';
import { sentence } from '../../support/bytes.js';

const levelsFor = (typed: string) =>
  CONTROL_LEVELS.filter((level) => permits(level, checkedCommand(typed).level));
const list = (text: string) => text.trim().split(/\s+/);

it('allows the standard PGNs at every level but off', () => {
  expect(CONTROL_LEVELS.filter((level) => permits(level, 'standard'))).toEqual(['standard', 'tuning', 'all']);
  expect(permits('off', 'off')).toBe(false);
});

it.each(
  list(`$JI $JSHOW $JK $JAPP $JBAUD $JBAUD,OTHER $JATT,SUMMARY $GPCRQ,MSS $PCSI,1 $JMODE,FOREST $JSAVE
    $JATT,HBIAS,1.5 $JATT,MSEP,1.2 $JMASK,10 $JAGE,600 $JDIFF,WAAS $JRAIM,10,5,1 $JALT,NEVER $GPMSK,,A,,A`),
)('%s needs tuning', (typed) => {
  expect(levelsFor(typed)).toEqual(['tuning', 'all']);
});

it.each(
  Object.entries({
    resets: '$JRESET $JRESET,BOOT $JBOOT $PCSI,6 $JATLAS,RESET,ENGINE',
    silences: '$JOFF $JOFF,ALL $JASC,GPGGA,0 $JBIN,1,0 $JSIGNAL,EXCLUDE,ALL $JPRN,EXCLUDE,GPS,1',
    're-licenses': `$JK,${'0'.repeat(56)}`,
    relays: '$JRELAY,PORTC,$JRESET $JCONN,A,B $JASC,VIRTUAL,1',
    'changes a port': '$JBAUD,4800 $JDIFF,THIS $PCSI,5,4800,4800',
    'changes the output': '$JNP,1 $JMODE,NULLNMEA,NO $JATT,NMEAHE,1 $PCSI,1,1 $GPMSK,,A,,A,1',
    'changes firmware': '$JAPP,OTHER $JFORCEAPP',
    'changes files': '$JFLASH,FILE,OPEN $JFLASH,FILE,CLOSE $JFLASH,FILE,NAME,a.bin',
    'changes the network': '$JETHERNET,MODE,OFF $JETHERNET,PORTI,5000 $JETHERNET,WEBUI,ON',
    'shows a password': '$JETHERNET $JETHERNET,NTRIPCLIENT $JETHERNET,NTRIPSERVER',
    'has undocumented arguments': '$JMODE,FOREST,YES $JWAASPRN,123 $JATT,ACC90',
  }).flatMap(([harm, commands]) => list(commands).map((typed) => [typed, harm])),
)('%s %s, and needs all', (typed) => {
  expect(levelsFor(typed)).toEqual(['all']);
});

it.each(['$jReSeT', ' $ JRESET ', 'jreset', sentence('JRESET')])('%j is still a reset', (typed) => {
  expect(levelsFor(typed)).toEqual(['all']);
});

it.each([
  '$JI\r\n$JRESET',
  '$JI\n$JRESET',
  '$JI\0$JRESET',
  '$JI\b\bJRESET',
  '$JI$JRESET',
  '$JI $JRESET',
  '$JI,$JRESET',
  '$$JRESET',
  '$JI*03$JRESET',
  '$JMODE,FOREST,$JRESET',
  '$JATT,HBIAS,1,$JRESET',
  '$JSAVE,ALL',
  '$JMASK,5\u2028$JRESET',
  '$J\u017fAVE',
  '$J\u0131',
  '$JMASK,\uff15',
  '$JI\u010d\u010a\u0124JRESET',
])('%j smuggles nothing through', (typed) => {
  expect(parseCommand(typed).ok).toBe(false);
});

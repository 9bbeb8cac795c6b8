import { describe, expect, it } from 'vitest';
import { UsageError } from '../../../src/support/errors.js';
import { checkedCommand, parseCommand } from '../../../src/receiver/commands/parse.js';
import { sentence } from '../../support/bytes.js';

describe('the text that goes to the receiver', () => {
  it.each([
    ['$JI', '$JI'],
    ['ji\r\n', '$JI'],
    ['  $jatt, hbias , +01.50 ', '$JATT,HBIAS,1.5'],
    ['$JATT,HBIAS,-0.0', '$JATT,HBIAS,0'],
    ['$JAGE,100.0', '$JAGE,100'],
    [sentence('JMASK,10'), '$JMASK,10'],
    ['$JASC,gpgga,.2,other', '$JASC,GPGGA,0.2,OTHER'],
    ['$JASC,GPGSV,0.0667', '$JASC,GPGSV,0.0667'],
    ['$JBIN,01,10', '$JBIN,1,10'],
    ['$JRAD,1,54,-10,42', '$JRAD,1,54.0,-10.0,42'],
    ['$GPMSK,298,m,100,m', '$GPMSK,298.0,M,100,M'],
    ['$GPMSK,,A,,A,', '$GPMSK,,A,,A'],
    ['$JALT,always,41.5,geoid', '$JALT,ALWAYS,41.5,GEOID'],
    ['$JBAUD,38400,save', '$JBAUD,38400,SAVE'],
    ['$jprn,exclude,gps,3,07,glo,12', '$JPRN,EXCLUDE,GPS,3,7,GLO,12'],
    ['$jflash,file,name,Trip_2.bin', '$JFLASH,FILE,NAME,Trip_2.bin'],
    ['$jrelay,portc,$JTILT,TAU,2', '$JRELAY,PORTC,$JTILT,TAU,2'],
  ])('%j is %s', (typed, text) => {
    expect(checkedCommand(typed).text).toBe(text);
  });

  it('takes the longest name', () => {
    expect(checkedCommand('$JK,SHOW')).toMatchObject({ name: 'JK,SHOW', args: [], effect: 'query' });
    expect(checkedCommand('$JRTK,18,NEU').name).toBe('JRTK,18,NEU');
  });
});

describe('a refusal', () => {
  it.each([
    ['$JMASK,61', 'argument', '"61" is not allowed. Give elevation: a whole number from 0 to 60 (degrees).'],
    ['$JMASK,7.5', 'argument', 'a whole number'],
    ['$JMASK,1e1', 'argument', '"1e1" is not allowed'],
    ['$JMASK,0x10', 'argument', '"0x10" is not allowed'],
    ['$JMASK', 'argument', 'a value is missing'],
    ['$JATT,HBIAS,', 'argument', '"" is not allowed'],
    ['$JATT,HBIAS,180.01', 'argument', 'from -180 to 180'],
    ['$JATT,HBIAS,1,5', 'argument', '"5" is one value too many. Use $JATT,HBIAS,<bias> or $JATT,HBIAS.'],
    ['$JATT,MSEP,0', 'argument', 'from 0.1 to 100'],
    ['$JRAIM,10,5', 'argument', 'false alarm: a number from 0.001 to 50'],
    ['$JBAUD,14400', 'argument', '4800, 9600, 19200, 38400, 57600 or 115200'],
    ['$JASC,GNGSA,10', 'argument', 'from 0 to 1 (Hz)'],
    ['$GPMSK,,M,100,M', 'argument', 'needs a frequency'],
    ['$GPMSK,298.5,M,,M', 'argument', 'needs 100 or 200'],
    ['$JETHERNET,MODE,STATIC,192.0.2.256,255.255.255.0', 'argument', 'an IPv4 address'],
    ['$JMODE,MIXD,YES', 'argument', 'Did you mean $JMODE,MIXED?'],
    ['$JATT,HBAIS,2', 'unknown', 'Unknown command $JATT,HBAIS. The nearest is $JATT,HBIAS.'],
    ['$JMSK,10', 'unknown', 'The nearest is $JMASK.'],
    ['$JTAU', 'unknown', 'one of: COG SPEED'],
    ['$constructor', 'unknown', 'Unknown command'],
    ['$', 'malformed', 'empty'],
    ['$JI*00', 'malformed', 'checksum'],
    ['$JI\x1b[2J', 'malformed', 'Character 4 (U+001B)'],
    [`$JRELAY,PORTB,${'x'.repeat(200)}`, 'malformed', 'at most 200'],
  ])('of %j says why', (typed, cause, message) => {
    expect(parseCommand(typed)).toEqual({ ok: false, cause, message: expect.stringContaining(message) });
  });

  it('is a wrong call on the command line', () => {
    expect(() => checkedCommand('$JMASK,61')).toThrow(UsageError);
  });
});

describe('secrets', () => {
  const start = '$JETHERNET,NTRIPCLIENT,caster.example,2101,Kiel,skipper';

  it('go to the receiver unchanged, but not to the log or the stored settings', () => {
    expect(checkedCommand(`${start},Open5esame`)).toMatchObject({
      text: `${start},Open5esame`,
      logText: `${start},***`,
      setting: null,
    });
    expect(checkedCommand(`$JK,${'a1'.repeat(28)}`).logText).toBe('$JK,***');
  });

  it.each([`${start},Open$5esame`, `${start},Open,5esame`, '$JK,5esame'])(
    'stay out of the refusal of %s',
    (typed) => {
      expect(parseCommand(typed)).toMatchObject({
        ok: false,
        message: expect.not.stringContaining('5esame'),
      });
    },
  );
});

describe('settings', () => {
  const keyOf = (typed: string) => checkedCommand(typed).setting?.key;

  it.each([
    ['$JMASK,5', '$JMASK,10'],
    ['$JALT,NEVER,0', '$JALT,ALWAYS,40'],
    ['$JDIFF,WAAS', '$JDIFF,PORTB'],
    ['$JATT,COGTAU,1', '$JTAU,COG,2'],
    ['$JNP,5', '$JNMEA,PRECISION,7'],
    ['$JASC,GPGGA,10', '$JASC,GPGGA,0'],
    ['$JDIFFX,EXCLUDE,SBAS', '$JDIFFX,INCLUDE,SBAS'],
  ])('%s is replaced by %s', (earlier, later) => {
    expect(keyOf(earlier)).toBeDefined();
    expect(keyOf(later)).toBe(keyOf(earlier));
  });

  it.each([
    ['$JATT,HBIAS,1', '$JATT,PBIAS,1'],
    ['$JASC,GPGGA,1', '$JASC,GPVTG,1'],
    ['$JASC,GPGGA,1', '$JASC,GPGGA,1,OTHER'],
    ['$JDIFFX,EXCLUDE,SBAS', '$JDIFFX,EXCLUDE,ROX'],
  ])('%s stays beside %s', (earlier, later) => {
    expect(keyOf(later)).not.toBe(keyOf(earlier));
  });

  it.each([
    '$JATT,HBIAS',
    '$JSAVE',
    '$JATT,SEARCH',
    '$JATT,TILTCAL',
    '$JRESET',
    '$JOFF',
    '$JBAUD,9600',
    '$JAPP,OTHER',
  ])('%s is never applied again', (typed) => expect(checkedCommand(typed).setting).toBeNull());

  it('are applied again without wearing the flash', () => {
    expect(checkedCommand('$JDIFF,NONE,SAVE')).toMatchObject({
      writesFlash: true,
      setting: { text: '$JDIFF,NONE' },
    });
    expect(checkedCommand('$JDIFF,NONE').writesFlash).toBe(false);
    expect(checkedCommand('$JSAVE').writesFlash).toBe(true);
  });
});

it.each([
  ['$JATT,HBIAS,1', { kind: 'prompt' }],
  ['$JATT,HBIAS', { kind: 'line', prefix: '$>JATT' }],
  ['$JBAUD,9600', { kind: 'line', prefix: '$>JBAUD' }],
  ['$JSYSVER', { kind: 'line', prefix: '$>SYSVER' }],
  ['$GPCRQ,MSK', { kind: 'line', prefix: '$CRMSK' }],
  ['$JSHOW', { kind: 'lines', prefix: '$>JSHOW' }],
  ['$PCSI,3,2', { kind: 'lines', prefix: '$PCSI' }],
  ['$JSAVE', { kind: 'save' }],
  ['$JBOOT', { kind: 'none' }],
])('%s is answered by %j', (typed, reply) => {
  expect(checkedCommand(typed).reply).toEqual(reply);
});

it.each([
  '$JALT,ALWAYS,99999999',
  '$JALT,ALWAYS,-1001',
  '$JALT,SOMETIMES,1000',
  '$JATT,MSEP,99999',
  '$JLIMIT,99999999',
])('%s is physically impossible, and is refused', (text) =>
  expect(parseCommand(text)).toMatchObject({ ok: false, cause: 'argument' }),
);

it.each([
  '$JASC,HEHDT,10',
  '$JASC,HEROT,10',
  '$JASC,HETHS,1',
  '$JASC,HDT,5',
  '$JBAUD,115200,PORTA',
  '$JDIFF,RTK',
  '$JALT,SATS,4',
  '$JK,0123456789',
  '$JMODE,CMRPLUS,YES',
])('%s, which drivers and older manuals use, is taken', (text) => {
  expect(parseCommand(text)).toMatchObject({ ok: true, command: { text, effect: 'setting' } });
});

import { describe, expect, it } from 'vitest';
import { sentence } from '../../support/bytes.js';
import { onBench } from './bench.js';

const fresh = (options = {}) => onBench({ outputs: {}, ...options });

describe('outputs', () => {
  it('are off in a factory-fresh receiver, and follow $JASC and $JOFF', () => {
    const bench = fresh();
    expect(bench.lines()).toEqual([]);
    expect(bench.ask('$JASC,GPGGA,5', '$JASC,GPZDA,.2')).toEqual(['$>', '$>']);
    expect(bench.fields('$GPGGA').map((fields) => fields[1])).toEqual([
      '100002.00',
      '100002.20',
      '100002.40',
      '100002.60',
      '100002.80',
    ]);
    expect(bench.fields('$GPZDA', 10_000).map((fields) => fields[1])).toEqual(['100005.00', '100010.00']);
    bench.ask('$JASC,GPGGA,0');
    expect([...bench.receiver.outputs]).toEqual([['GPZDA', 0.2]]);
    bench.ask('$JOFF');
    expect(bench.lines(10_000)).toEqual([]);
  });

  it('come every 15 seconds at 0.0667 Hz', () => {
    const times = onBench({ outputs: { GPZDA: 0.0667 } }).fields('$GPZDA', 31_000);
    expect(times.map((fields) => fields[1])).toEqual(['100000.00', '100015.00', '100030.00']);
  });

  it('of another port show in $JSHOW, and not on this port', () => {
    const bench = fresh();
    bench.ask('$JASC,GPGGA,1,OTHER', '$JBIN,1,10,PORTC', '$JOFF');
    expect(bench.lines()).toEqual([]);
    expect(bench.ask('$JSHOW')).toEqual(
      expect.arrayContaining(['$>JSHOW,ASC,GPGGA,1.00,OTHER', '$>JSHOW,BIN,1,10.00,PORTC']),
    );
    bench.ask('$JOFF,ALL');
    expect(bench.ask('$JSHOW').join()).not.toMatch(/ASC|BIN/);
  });

  it.each([
    [1, 1, '$>JK,01/01/3320,140,1'],
    [10, 10, '$>JK,01/01/3320,140'],
    [20, 20, '$>JK,01/01/3321,141'],
    [50, 50, '$>JK,01/01/36089,8141'],
  ])('stay within a subscription of %d Hz', (maxRateHz, count, code) => {
    const bench = fresh({ maxRateHz });
    expect(bench.ask('$JASC,GPHDT,50', '$JK')).toEqual(['$>', code]);
    expect(bench.lines()).toHaveLength(count);
  });

  it('lose and repeat no epoch while commands come in', () => {
    const bench = onBench({ outputs: { GPZDA: 50 }, maxRateHz: 50 });
    const times = Array.from({ length: 200 }, () => {
      bench.receiver.write(Buffer.from('$JMASK,5\r\n'), bench.nowMs);
      return bench.fields('$GPZDA', 5).map((fields) => fields[1]);
    }).flat();
    expect(times).toEqual(Array.from({ length: 50 }, (_, index) => (100000 + index / 50).toFixed(2)));
  });

  it('have no heading in a receiver with one antenna', () => {
    const bench = onBench({ hasHeading: false });
    expect(bench.lines().join()).not.toMatch(/HDT|ROT|HPR|HEV/);
    expect(bench.ask('$JATT,SUMMARY', '$JASC,GPHDT,1', '$JT')).toEqual([
      '$> Unknown Command',
      '$>JASC,FAILED,NOT AVAILABLE',
      '$>JT,SX2g',
    ]);
  });
});

describe('settings', () => {
  it('are read back as the manual shows', () => {
    const bench = fresh();
    bench.ask('$JMASK,12', '$JAGE,600', '$JDIFF,NONE', '$JALT,SOMETIMES,4', '$JRAIM,25,3,0.5');
    bench.ask('$JATT,HBIAS,-2.5', '$JATT,COGTAU,3', '$JATT,ROLL,YES');
    expect(bench.ask('$JSHOW')).toEqual(
      expect.arrayContaining(
        ['MASK,12', 'AGE,600', 'DIFF,NONE', 'ALT,SOMETIMES,4.0'].map((line) => `$>JSHOW,${line}`),
      ),
    );
    expect(bench.ask('$JRAIM', '$JTAU,COG', '$JATT,HBIAS', '$JATT,LEVEL', '$JATT,SUMMARY')).toEqual([
      '$>JRAIM,25.00,3.0000,0.5000',
      '$>JTAU,COG,3.00',
      '$>JATT,HBIAS,-2.50',
      '$>JATT,LEVEL,NO',
      '$>JATT,SUMMARY,TAU:H=0.50,HR=2.00,COG=3.00,SPD=0.00,BIAS:H=-2.50,P=0.00,FLAG_HEX:GN-RMTL=2A',
    ]);
  });

  it('stay as they were after a bad value or a refusal', () => {
    const bench = fresh();
    expect(bench.ask('$JMASK,99')).toEqual(['$>JMASK,FAILED,BAD VALUE']);
    bench.receiver.refusing = true;
    expect(bench.ask('$JMASK,9')).toEqual(['$>JMASK,FAILED,REFUSED']);
    expect(bench.receiver.setting('JMASK')).toEqual(['5']);
  });

  it('correct a mounting error with the opposite heading bias', () => {
    const bench = onBench({ outputs: { GPHDT: 1 }, mountingErrorDeg: 3.5 });
    const errorDeg = () =>
      -bench.receiver.truth(bench.nowMs).headingDeg + Number(bench.fields('$GPHDT')[0]![1]);
    expect(errorDeg()).toBeCloseTo(3.5, 1);
    bench.ask('$JATT,HBIAS,-3.5', '$JATT,NMEAHE,0');
    expect(errorDeg()).toBeCloseTo(0, 1);
  });

  it('decide the quality, the dimensions and the decimals of the fix', () => {
    const bench = onBench({ outputs: { GPGGA: 1, GPGSA: 1 } });
    expect(bench.fields('$GPGGA')[0]![6]).toBe('2');
    bench.ask('$JDIFF,NONE', '$JALT,ALWAYS,12,GEOID', '$JNP,3');
    const [gga, gsa] = bench.fields('$GP');
    expect([gga![2], gga![6], gga![9], gga![13], gsa![2]]).toEqual([
      expect.stringMatching(/^\d{4}\.\d{3}$/),
      '1',
      '12.000',
      '',
      '2',
    ]);
  });

  it('tune a beacon module, where there is one', () => {
    expect(fresh().ask('$GPCRQ,MSK')).toEqual([]);
    const bench = fresh({ hasBeacon: true });
    expect(bench.ask('$GPMSK,303.5,M,200,M,2', '$GPCRQ,MSK')).toEqual(
      ['CRMSS,58,24,303.5,200', 'CRMSK,303.5,M,200,M,2'].map((body) => sentence(body).trim()),
    );
    expect(bench.fields('$CRMSS', 10_000)).toHaveLength(5);
  });
});

describe('saving and restarting', () => {
  it('takes five seconds to save, while data flows and commands wait', () => {
    const bench = onBench({ outputs: { GPHDT: 1 } });
    expect(bench.ask('$JSAVE', '$JT')).toEqual(['$> Saving Configuration. Please Wait...']);
    expect(bench.lines(4000).map((line) => line.slice(0, 6))).toEqual(Array(4).fill('$GPHDT'));
    expect(bench.ask()).toEqual(['$> Save Complete', '$>JT,SX2a']);
  });

  it('comes back from a power cycle with what was saved, and no more', () => {
    const bench = fresh();
    bench.ask('$JASC,GPHDT,1', '$JMASK,8', '$JSAVE', '$JMASK,20', '$JASC,GPGGA,1', '$JDIFF,NONE,SAVE');
    bench.lines(5000);
    bench.receiver.reboot(bench.nowMs);
    expect([...bench.ask('$JI'), ...bench.lines()]).toEqual([]);
    expect(bench.lines()).toEqual([expect.stringMatching(/^\$>STARTED/), expect.stringMatching(/^\$GPHDT/)]);
    expect([bench.receiver.setting('JMASK'), bench.receiver.setting('JDIFF')]).toEqual([['8'], ['NONE']]);
  });

  it('stays silent for good after $JRESET', () => {
    const bench = onBench();
    bench.ask('$JMASK,20', '$JRESET,BOOT');
    expect(bench.lines(10_000)).toEqual(['$> Save Complete', expect.stringMatching(/^\$>STARTED/)]);
    expect(bench.receiver.setting('JMASK')).toEqual(['5']);
  });
});

describe('the serial line', () => {
  it('confirms a new baud rate at the old one, and is then noise both ways until the host follows', () => {
    const bench = onBench({ outputs: { GPHDT: 1 } });
    bench.receiver.hostBaud = 19_200;
    expect(bench.ask('$JBAUD,38400')).toEqual(['$>JBAUD,38400']);
    bench.receiver.write(Buffer.from('$JOFF\r\n'), bench.nowMs);
    const noise = bench.bytes(1000);
    expect(noise.length).toBeGreaterThan(5);
    expect(noise.toString('latin1')).not.toMatch(/[ -~\r\n]/);
    bench.receiver.hostBaud = 38_400;
    expect(bench.fields('$GPHDT')).toHaveLength(1);
  });

  it('talks on while it is deaf to commands', () => {
    const bench = onBench();
    bench.receiver.mute = true;
    expect(bench.ask('$JOFF')).toEqual([]);
    expect(bench.fields('$GPHDT')).toHaveLength(10);
  });

  it('takes a command in pieces, after noise and after an endless line', () => {
    const bench = fresh();
    for (const piece of [`$${'x'.repeat(100_000)}\n`, '\xff\0$J', 'T', '\r'])
      bench.receiver.write(Buffer.from(piece, 'latin1'), 0);
    expect(bench.lines()).toEqual(['$> Unknown Command', '$>JT,SX2a']);
  });

  it('carries the default outputs at 19200 baud, and drops messages at 4800', () => {
    const [fast, slow] = [19_200, 4800].map((baud) => onBench({ baud, limitToBaud: true }));
    fast!.bytes(600_000);
    expect(fast!.receiver.droppedMessages).toBe(0);
    expect(slow!.bytes(60_000).length).toBeLessThanOrEqual(61 * 480);
    expect(slow!.receiver.droppedMessages).toBeGreaterThan(0);
  });
});

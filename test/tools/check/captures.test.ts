import { expect, it } from 'vitest';
import { checkLog } from '../../../src/tools/check/check-log.js';
import { capturePath, captures, describeWith } from '../../support/needs.js';
import { brief } from './voyage.js';

const findingsIn = async (name: string) => brief(await checkLog(capturePath(`bus/${name}`)));

describeWith([captures], "other makers' buses", () => {
  it.each([
    'actisense/actisense-serial-ng1-cat-usb-2021-05-14-1005.bin',
    'actisense/actisense_n2kascii_20221028_10s.txt',
    'canboat/dirona-actisense-serial.raw',
    'canboat/scx20-setting-tool-pgn-127251-200ms.raw',
    'canboat/scx20-setting-tool-pgn-130578to130846-off.raw',
    'canboat/scx20-setting-tool-start.raw',
    'candump-l/candumpSample3.txt',
    'candump/candumpSample1.txt',
    'candump/candumpSample2.txt',
    'ydraw/actisense_rawascii_20221028_10s.txt',
    'ydraw/merrimac-ydwg-2020.raw',
  ])('%s has nothing to report', async (name) => {
    expect(await findingsIn(name)).toEqual([]);
  });

  it('blames the logger, not the receiver, for frames that are lost from all devices at once', async () => {
    expect(await findingsIn('candump-l/gpsd-can.log')).toEqual(['warning gap']);
    expect(await findingsIn('ikonvert/ikonvert.log')).toEqual([
      'warning log',
      'warning gap',
      'warning gap 2 129540',
    ]);
  });

  it('notices that a compass holds back heading and attitude for 1.7 s', async () => {
    expect(await findingsIn('canboat/scx20.raw')).toEqual(['warning gap 1 127250']);
  });

  it("finds a device's 5 s pause in a log whose clock steps by 14 days", async () => {
    const report = await checkLog(capturePath('bus/other/can0-1.pcap'));
    expect(brief(report)).toEqual(['error gap 31 129025', 'warning log']);
    expect(report.findings[0].pgns).toEqual([129025, 129026, 129539, 129540]);
  });

  it('names devices by maker and model', async () => {
    const { devices } = await checkLog(capturePath('bus/canboat/scx20-setting-tool-start.raw'));
    expect(devices).toContainEqual(expect.objectContaining({ maker: 'Furuno', model: 'SCX-20' }));
  });

  it('finds two sources that disagree', async () => {
    expect(await findingsIn('../../cases/bus/two-sources-disagree.log')).toEqual([
      'error sources 35',
      'error sources 35',
    ]);
  });

  it('finds the devices of a simulator that all use one address', async () => {
    expect(await findingsIn('ydraw/simulator2.raw')).toContain('error address 75 60928');
  });
});

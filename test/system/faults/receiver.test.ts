import { expect, it } from 'vitest';
import { createTcpServer } from '../../support/links.js';
import { createGateway } from '../../support/gateway.js';
import { attachReceiver } from '../../support/live-receiver.js';
import { describeWith } from '../../support/needs.js';
import { feedPlaces, watchFromNow } from '../../support/outage.js';
import { eventually, runArguments, startProgram } from '../../support/program.js';
import { createPty, socat } from '../../support/pty.js';

async function startBridge(receiver: string) {
  const { bus, frames } = await createGateway();
  return { ...startProgram(runArguments(receiver, bus)), frames };
}

describeWith([socat], 'a receiver on a serial port', () => {
  it('absent at the start, and later unplugged, shows as "not available" until it is back', async () => {
    const pty = await createPty();
    await pty.unplug();
    const bridge = await startBridge(`${pty.path}@19200`);
    const moveTo = feedPlaces(pty.write);
    for (const [place, cause] of ['does not exist', 'has gone'].entries()) {
      const since = watchFromNow(bridge);
      await pty.unplug();
      await since.shows('no position');
      moveTo(place);
      await pty.plug();
      await since.shows(place);
      expect(since.story().slice(-2)).toEqual(['no position', place]);
      await since.logs(cause);
      since.expectNoRepeats();
    }
    expect(await bridge.stop()).toBe(0);
  });

  it('rebooted, and then back at another baud rate, is found and set up again', async () => {
    const pty = await createPty();
    const { receiver, reboot, command } = attachReceiver(pty, { baud: 38_400 });
    const bridge = await startBridge(`${pty.path}@38400`);
    const expectSetUpAndData = async (since: ReturnType<typeof watchFromNow>) => {
      await eventually(() => expect(receiver.outputs.get('GPGGA')).toBe(10));
      const afterwards = watchFromNow(bridge);
      await eventually(() => expect(afterwards.story().filter(Number).length).toBeGreaterThan(5));
      since.expectNoRepeats();
    };
    const sinceStart = watchFromNow(bridge);
    await sinceStart.logs('serial number');
    await expectSetUpAndData(sinceStart);

    const sinceReboot = watchFromNow(bridge);
    reboot();
    expect(receiver.outputs.size).toBe(0);
    await sinceReboot.logs('The receiver has restarted');
    await expectSetUpAndData(sinceReboot);

    const sinceChange = watchFromNow(bridge);
    command('$JBAUD,115200');
    await sinceChange.logs('Only unreadable bytes');
    await sinceChange.logs('The receiver is at 115200 baud, not at the 38400 that was given');
    await expectSetUpAndData(sinceChange);
    expect(sinceChange.story()).toContain('no position');
    expect(pty.baud()).toBe(115_200);
    expect(await bridge.stop()).toBe(0);
  });
});

it('a half-open TCP link to the receiver shows as "not available" until a new connection works', async () => {
  const server = await createTcpServer();
  let firstLiving = 0;
  const moveTo = feedPlaces((text) => server.sockets.slice(firstLiving).at(-1)?.write(text));
  const bridge = await startBridge(`tcp://${server.address}`);
  await watchFromNow(bridge).shows(0);

  const since = watchFromNow(bridge);
  firstLiving = Infinity;
  await since.shows('no position');
  await since.logs('The receiver is silent');
  moveTo(1);
  firstLiving = server.sockets.length;
  await since.shows(1);
  expect(since.story().slice(since.story().indexOf('no position'))).toEqual(['no position', 1]);
  since.expectNoRepeats();
  expect(await bridge.stop()).toBe(0);
});

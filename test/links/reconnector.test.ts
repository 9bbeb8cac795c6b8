import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { Reconnector } from '../../src/links/reconnector.js';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

async function openLink() {
  const device = { fault: null as string | null, lifetimeMs: 0, suspect: false, open: 0 };
  const seen: string[] = [];
  const log: string[] = [];
  const reports: string[] = [];
  const connect = async () => {
    await new Promise((resolve) => setTimeout(resolve, 10));
    if (device.fault) throw new Error(device.fault);
    device.open++;
    return {
      start: (onLost: (reason: string) => void) =>
        void (device.lifetimeMs && setTimeout(onLost, device.lifetimeMs, 'Lost.')),
      isSuspect: () => device.suspect,
      close: async () => void device.open--,
    };
  };
  const link = await Reconnector.open(
    { topic: 'bus link', name: 'device', connect },
    {
      onUp: () => seen.push('up'),
      onDown: () => seen.push('down'),
      report: (_, [condition]) => reports.push(condition ? `${condition.code}: ${condition.cause}` : 'well'),
      notify: ({ text }) => log.push(text),
    },
    {},
  );
  return { device, link, seen, log, reports };
}

it('is back within a second of the end of an outage of an hour, having told of it once', async () => {
  const { device, seen, log, reports } = await openLink();
  device.fault = 'Absent.';
  await vi.advanceTimersByTimeAsync(3_600_000);
  device.fault = null;
  await vi.advanceTimersByTimeAsync(1000);
  expect(seen).toEqual(['down', 'up']);
  expect(log).toEqual(['Waiting: Absent.', 'Connected to device.']);
  expect(reports).toEqual(['bus-link-down: Absent.', 'well']);
});

it('tells of each new cause in an outage, but not of one that returns', async () => {
  const { device, log } = await openLink();
  for (const fault of ['Absent.', 'Forbidden.', 'Absent.']) {
    device.fault = fault;
    await vi.advanceTimersByTimeAsync(2000);
  }
  expect(log).toEqual(['Waiting: Absent.', 'Waiting: Forbidden.']);
});

it('keeps a link that flaps out of the log', async () => {
  const { device, seen, log } = await openLink();
  device.lifetimeMs = 1000;
  await vi.advanceTimersByTimeAsync(100_000);
  expect(seen.length).toBeGreaterThan(100);
  expect(log).toEqual(['Connected to device.', 'Waiting: Lost.']);
});

it('reports a silent link only when reopening it fails', async () => {
  const { device, seen } = await openLink();
  device.suspect = true;
  await vi.advanceTimersByTimeAsync(5000);
  expect(seen).toEqual(['up']);
  device.fault = 'Absent.';
  await vi.advanceTimersByTimeAsync(1000);
  expect(seen).toEqual(['up', 'down']);
  expect(device.open).toBe(0);
});

it.each([0, 5, 15, 30, 300, 535])('leaves nothing behind when closed after %d ms', async (delayMs) => {
  const { device, link, seen } = await openLink();
  device.lifetimeMs = 20;
  await vi.advanceTimersByTimeAsync(delayMs);
  const eventsBefore = seen.length;
  await Promise.all([link.close(), vi.advanceTimersByTimeAsync(50)]);
  expect([device.open, vi.getTimerCount(), seen.length]).toEqual([0, 0, eventsBefore]);
});

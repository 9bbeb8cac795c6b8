import { onTestFinished } from 'vitest';

/** Does something again and again, as a device would, until the result is called or the test ends. */
export function repeatWhileTesting(action: () => unknown, intervalMs = 100) {
  const timer = setInterval(action, intervalMs);
  const stop = () => clearInterval(timer);
  onTestFinished(stop);
  return stop;
}

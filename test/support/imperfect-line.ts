import { expect } from 'vitest';
import { eventually } from './program.js';

interface Port {
  write(bytes: Uint8Array): void;
  onData(listener: (bytes: Buffer) => void): void;
}

/** Gives what goes on in place of the text that matched. */
type Change = string | ((match: string) => string);

/** One direction of the line. Each fault strikes once, in the order in which they were laid. */
function direction(deliver: (bytes: Buffer) => void) {
  const faults: { pattern: RegExp; strike: (text: string, at: number, match: string) => void }[] = [];
  let held: string[] | null = null;
  let history = '';

  function pass(text: string) {
    if (held) held.push(text);
    else deliver(Buffer.from(text, 'latin1'));
  }

  function carry(bytes: Uint8Array) {
    const text = Buffer.from(bytes).toString('latin1');
    history += text;
    const index = faults.findIndex(({ pattern }) => pattern.test(text));
    if (index < 0) return pass(text);
    const { pattern, strike } = faults.splice(index, 1)[0]!;
    const match = pattern.exec(text)!;
    strike(text, match.index, match[0]);
  }

  /** Holds everything back, and then delivers it in one burst. */
  async function stall(ms: number) {
    const isStalled = held !== null;
    held ??= [];
    await new Promise((resolve) => setTimeout(resolve, ms));
    if (isStalled) return;
    const burst = held.join('');
    held = null;
    if (burst) pass(burst);
  }

  return {
    carry,
    stall,
    /** All that was put on the line, before any fault. */
    history: () => history,
    /** Adds text that the sender never sent. */
    inject: pass,
    alter(pattern: RegExp, change: Change) {
      const strike = (text: string, at: number, match: string) =>
        pass(
          text.slice(0, at) +
            (typeof change === 'string' ? change : change(match)) +
            text.slice(at + match.length),
        );
      faults.push({ pattern, strike });
    },
    /** Stalls just before the text that matches. */
    stallAt(pattern: RegExp, ms: number) {
      const strike = (text: string, at: number) => (
        pass(text.slice(0, at)),
        void stall(ms),
        pass(text.slice(at))
      );
      faults.push({ pattern, strike });
    },
    /** The faults that still lie in wait. */
    pending: () => faults.map(({ pattern }) => pattern),
  };
}

/** Goes between a port and `attachReceiver`. A fault sees one write at a time: a command, a message or a reply. */
export function imperfectLine(port: Port) {
  const listeners: ((bytes: Buffer) => void)[] = [];
  const commands = direction((bytes) => listeners.forEach((listener) => listener(bytes)));
  const output = direction(port.write);
  port.onData(commands.carry);
  return {
    commands,
    output,
    write: output.carry,
    onData: (listener: (bytes: Buffer) => void) => void listeners.push(listener),
    /** Waits until every fault has struck, so that none is laid in vain. */
    struck: () => eventually(() => expect([...commands.pending(), ...output.pending()]).toEqual([])),
  };
}

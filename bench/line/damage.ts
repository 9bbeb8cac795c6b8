import { parseCommand } from '../../src/receiver/commands/parse.js';

/** `garble` sets the high bit, which any reader notices. `alter` keeps the line well formed, which none can. */
export const DAMAGES = ['lose', 'alter', 'garble'] as const;
export type Damage = (typeof DAMAGES)[number];

const LETTERS = [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ'];
const LOOKALIKES: Partial<Record<string, string>> = { ',': '.', '.': ',', '-': '+', '\r': '\n', '\n': '\r' };

const replaced = (text: string, at: number, by: string): string =>
  text.slice(0, at) + by + text.slice(at + 1);

function altered(text: string, at: number): string {
  const old = text.charAt(at);
  if (/\d/.test(old)) return String((Number(old) + 1) % 10);
  if (!LETTERS.includes(old)) return LOOKALIKES[old] ?? String.fromCharCode(old.charCodeAt(0) ^ 1);
  const others = [...LETTERS.slice(LETTERS.indexOf(old) + 1), ...LETTERS.slice(0, LETTERS.indexOf(old))];
  // The worst letter makes another command that the receiver obeys, as GPGSA becomes GPGSV.
  const worst = text.startsWith('$J') && others.find((letter) => parseCommand(replaced(text, at, letter)).ok);
  return worst || others[0]!;
}

/** Text holds one byte in each character. */
export function damaged(text: string, damage: Damage, at: number): string {
  if (damage === 'lose') return replaced(text, at, '');
  return replaced(
    text,
    at,
    damage === 'alter' ? altered(text, at) : String.fromCharCode(text.charCodeAt(at) ^ 0x80),
  );
}

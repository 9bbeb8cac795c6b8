import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, it } from 'vitest';

/** Something a test needs beyond `npm ci`: null when it is here, else the reason why not. */
type Need = string | null;

const CAPTURES = fileURLToPath(new URL('../../../shared/captures', import.meta.url));

export const capturePath = (name: string) => join(CAPTURES, name);

export const captures: Need = existsSync(CAPTURES) ? null : 'the recordings in ../shared/captures are absent';

export const findProgram = (name: string) =>
  [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin', '/sbin']
    .map((directory) => join(directory, name))
    .find((path) => existsSync(path));

export const program = (name: string, debianPackage = name): Need =>
  findProgram(name) ? null : `${name} is not installed (Debian package ${debianPackage})`;

/** A suite that skips with a printed reason when a need is unmet, and fails instead where skipping is forbidden. */
export function describeWith(needs: Need[], name: string, suite: () => void) {
  const reason = needs.filter((need) => need !== null).join('; ');
  if (!reason) {
    describe(name, suite);
    return;
  }
  it(name, (context) => {
    if (process.env.FORBID_SKIPS) throw new Error(reason);
    console.warn(`Skipped "${name}": ${reason}`);
    context.skip(reason);
  });
}

import { randomBytes } from 'node:crypto';
import { chmod, readFile } from 'node:fs/promises';
import { replaceFile } from '../service/replace-file.js';
import { errorText } from '../support/errors.js';
import type { Notify } from '../support/notice.js';
import { Refusal } from './refusal.js';

/** 32 characters that are hard to mistake for each other, since the token may be typed on a phone. */
const ALPHABET = '0123456789abcdefghjkmnpqrstvwxyz';
const LENGTH = 16;
const WELL_FORMED = new RegExp(`^[${ALPHABET}]{${LENGTH}}$`);

const newToken = (): string =>
  Array.from(randomBytes(LENGTH), (byte) => ALPHABET[byte % ALPHABET.length]).join('');

/** Null when the file is absent, unreadable or holds something else. */
export async function readToken(path: string): Promise<string | null> {
  const text = (await readFile(path, 'utf8').catch(() => '')).trim();
  return WELL_FORMED.test(text) ? text : null;
}

/** The secret that a change needs. With a file, it outlasts a restart. */
export class Token {
  private renewal: Promise<unknown> = Promise.resolve();

  private constructor(
    public value: string,
    /** Null while no file holds the token. */
    private readonly path: string | null,
  ) {}

  static async open(path: string | null, notify: Notify): Promise<Token> {
    if (path === null) return new Token(newToken(), null);
    const kept = await readToken(path);
    const value = kept ?? newToken();
    try {
      // A file that was restored from a copy may have become readable to others.
      if (kept === null) await replaceFile(path, `${value}\n`);
      else await chmod(path, 0o600).catch(() => undefined);
      return new Token(value, path);
    } catch (error) {
      const text = `Cannot save ${path} (${errorText(error)}), so the page's token changes at each start.`;
      notify({ level: 'warning', topic: 'web token', text });
      return new Token(value, null);
    }
  }

  /** Fails, and keeps the old token, if a restart would bring that back. */
  renew(): Promise<string> {
    const renewed = this.renewal.then(async () => {
      const value = newToken();
      if (this.path !== null) {
        await replaceFile(this.path, `${value}\n`).catch((error: unknown) => {
          throw new Refusal(
            503,
            `The new token cannot be saved (${errorText(error)}), so the old one stays.`,
          );
        });
      }
      return (this.value = value);
    });
    this.renewal = renewed.catch(() => undefined);
    return renewed;
  }
}

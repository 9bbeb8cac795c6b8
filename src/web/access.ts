import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import { isOwnHost } from './hosts.js';
import { Refusal } from './refusal.js';

/** 32 characters that are hard to mistake for each other, since the token may be typed on a phone. */
const ALPHABET = '0123456789abcdefghjkmnpqrstvwxyz';
const TOKEN_LENGTH = 16;

function digest(text: string): Buffer {
  return createHash('sha256').update(text).digest();
}

/** Who may read, and who may change. */
export class Access {
  readonly token = Array.from(randomBytes(TOKEN_LENGTH), (byte) => ALPHABET[byte % ALPHABET.length]).join('');

  constructor(private readonly configuredHost: string) {}

  /** Refuses what another site's page makes a browser send. */
  checkSite({ host = '', origin }: IncomingHttpHeaders): void {
    if (!isOwnHost(host, this.configuredHost))
      throw new Refusal(403, "Unknown host name. Use this computer's IP address or its .local name.");
    if (origin !== undefined && origin.replace(/^https?:\/\//, '').toLowerCase() !== host.toLowerCase())
      throw new Refusal(403, 'Requests from other sites are refused.');
  }

  checkToken({ authorization = '' }: IncomingHttpHeaders): void {
    const [, given = ''] = /^Bearer +(\S+)$/i.exec(authorization) ?? [];
    if (!timingSafeEqual(digest(given), digest(this.token)))
      throw new Refusal(401, 'This needs the token that the bridge printed when it last started.');
  }
}

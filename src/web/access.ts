import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import { isOwnHost } from './hosts.js';
import { Refusal } from './refusal.js';
import type { Token } from './token.js';

function digest(text: string): Buffer {
  return createHash('sha256').update(text).digest();
}

/** Who may read, and who may change. */
export class Access {
  constructor(
    private readonly configuredHost: string,
    private readonly token: Token,
  ) {}

  /** Refuses what another site's page makes a browser send. */
  checkSite({ host = '', origin }: IncomingHttpHeaders): void {
    if (!isOwnHost(host, this.configuredHost))
      throw new Refusal(403, "Unknown host name. Use this computer's IP address or its .local name.");
    if (origin !== undefined && origin.replace(/^https?:\/\//, '').toLowerCase() !== host.toLowerCase())
      throw new Refusal(403, 'Requests from other sites are refused.');
  }

  checkToken({ authorization = '' }: IncomingHttpHeaders): void {
    const [, given = ''] = /^Bearer +(\S+)$/i.exec(authorization) ?? [];
    if (!timingSafeEqual(digest(given), digest(this.token.value)))
      throw new Refusal(
        401,
        'This needs the token. "gnss2n2k setup" prints it, and so does the bridge when it starts.',
      );
  }
}

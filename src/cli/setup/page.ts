import { once } from 'node:events';
import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { isLoopback } from '../../links/listen-address.js';
import { hostAndPort } from '../../links/spec.js';
import { tokenPathIn } from '../../service/state-directory.js';
import { UsageError } from '../../support/errors.js';
import type { Dialogue } from '../../tools/setup/dialogue.js';
import { qrCode } from '../../tools/setup/qr-code.js';
import type { Page } from '../../tools/setup/setup.js';
import { LOOPBACK } from '../../links/listen-address.js';
import { parseWebAddress } from '../../web/address.js';
import type { Status } from '../../web/api.js';
import { reachableHosts } from '../../web/hosts.js';
import { readToken } from '../../web/token.js';

/** The service's unit names it. */
const STATE_DIRECTORY = '/var/lib/gnss2n2k';
const EVERYWHERE = '0.0.0.0';
const USUAL_PORT = 8080;
const SPARE_PORTS = 20;
const ANSWER_LIMIT_MS = 5000;
const START_TRIES = 30;
const RETRY_MS = 500;

async function isFree(port: number): Promise<boolean> {
  const server = createServer().listen(port, LOOPBACK);
  try {
    await once(server, 'listening');
    return true;
  } catch {
    return false;
  } finally {
    server.close();
  }
}

/** Other programs of a boat's computer like port 8080 too. */
async function freePort(): Promise<number> {
  for (let port = USUAL_PORT; port < USUAL_PORT + SPARE_PORTS; port++) if (await isFree(port)) return port;
  return USUAL_PORT;
}

/** The service's page, as `setup` needs it. */
export class ServicePage implements Page {
  constructor(
    private readonly given: string | undefined,
    private readonly dialogue: Dialogue,
  ) {
    if (given !== undefined && parseWebAddress(given).port === 0)
      throw new UsageError('The page needs a port that stays the same, such as 8080.');
  }

  async choose(configured: string | null): Promise<string> {
    if (this.given !== undefined) return this.given;
    const address = configured === null ? null : parseWebAddress(configured);
    const wasOpen = address !== null && !isLoopback(address.host);
    const isOpen = await this.dialogue.confirm(
      "Open the bridge's page to the boat's network, for a phone? Anyone there can then see the position; changes need a token.",
      wasOpen,
    );
    if (configured !== null && address?.port !== 0 && isOpen === wasOpen) return configured;
    return `${isOpen ? EVERYWHERE : LOOPBACK}:${address?.port || (await freePort())}`;
  }

  async status(web: string): Promise<Status | null> {
    const { host, port } = parseWebAddress(web);
    const near = hostAndPort({ host: host === EVERYWHERE || host === '::' ? LOOPBACK : host, port });
    try {
      const response = await fetch(`http://${near}/api/status`, {
        signal: AbortSignal.timeout(ANSWER_LIMIT_MS),
      });
      const status = (await response.json()) as Status;
      // Another program may have the port.
      return Array.isArray(status.chain) ? status : null;
    } catch {
      return null;
    }
  }

  async showLink(web: string): Promise<void> {
    for (let tries = 1; (await this.status(web)) === null; tries++) {
      if (tries === START_TRIES)
        return this.dialogue.say(`The page does not answer at ${web}. Read why: journalctl --unit gnss2n2k`);
      await sleep(RETRY_MS);
    }
    const { host, port } = parseWebAddress(web);
    const token = await readToken(tokenPathIn(STATE_DIRECTORY));
    const hosts = reachableHosts(host);
    const fragment = token === null ? '' : `#token=${token}`;
    const links = hosts.map((each) => `http://${hostAndPort({ host: each, port })}/${fragment}`);
    if (isLoopback(host))
      this.dialogue.say('The page is for this computer alone. To let a phone in, run setup again.');
    else if (hosts.every(isLoopback))
      this.dialogue.say(
        "This computer is on no network. For a phone's link, join the boat's, and run setup again.",
      );
    else this.dialogue.say("Open the page on a phone that is on the boat's network.");
    this.dialogue.say('Whoever has this link can change settings:');
    // Which of the computer's networks the phone is on cannot be known.
    for (const link of links) process.stdout.write(`${qrCode(link, process.stdout.isTTY)}${link}\n`);
  }
}

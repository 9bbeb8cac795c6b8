import { once } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { monotonicMs } from '../links/host-clock.js';
import { listenFault } from '../links/listen-address.js';
import { hostAndPort, type NetworkAddress } from '../links/spec.js';
import type { Notify } from '../support/notice.js';
import { Access } from './access.js';
import type { Live } from './changes.js';
import { EventStream } from './event-stream.js';
import { reachableHosts } from './hosts.js';
import { createRoutes } from './routes.js';
import { createWebServer, type Route } from './server.js';
import { StatusBoard } from './status-board.js';
import { Token } from './token.js';

const RETRY_MS = 2000;
const UPDATE_MS = 500;

export interface WebPageOptions {
  readonly address: NetworkAddress;
  readonly anyPortWillDo?: boolean;
  /** Without one, the token is new at each start. */
  readonly tokenPath?: string | null;
  readonly live: Live;
  readonly notify: Notify;
}

/** The installer's page and its API. A port that cannot be opened is waited for, and never stops the bridge. */
export class WebPage {
  /** With the token in its fragment; null until the port is open. */
  link: string | null = null;
  private readonly server: Server;
  private retry: NodeJS.Timeout | undefined;
  private isClosed = false;

  private constructor(
    private readonly options: WebPageOptions,
    private readonly token: Token,
    routes: Map<string, Route>,
    private readonly updates: NodeJS.Timeout,
  ) {
    routes.set('/api/token', { method: 'POST', answer: () => this.renewToken() });
    this.server = createWebServer(routes, new Access(options.address.host, token), monotonicMs);
  }

  static async open(options: WebPageOptions): Promise<WebPage> {
    const board = new StatusBoard(options.live.bridge, options.live.servers);
    const events = new EventStream();
    const routes = await createRoutes(options.live, board, events);
    const token = await Token.open(options.tokenPath ?? null, options.notify);
    const updates = setInterval(() => {
      board.sample(monotonicMs());
      events.send(() => JSON.stringify(board.status(monotonicMs())));
    }, UPDATE_MS);
    const page = new WebPage(options, token, routes, updates);
    await page.listen(options.address);
    return page;
  }

  close(): void {
    this.isClosed = true;
    clearTimeout(this.retry);
    clearInterval(this.updates);
    this.server.close();
    this.server.closeAllConnections();
  }

  private async renewToken(): Promise<{ token: string }> {
    const token = await this.token.renew();
    if (!this.isClosed) this.announce(this.server.address() as AddressInfo);
    return { token };
  }

  private async listen(address: NetworkAddress): Promise<void> {
    const { anyPortWillDo = false, notify } = this.options;
    try {
      await once(this.server.listen(address), 'listening');
    } catch (error) {
      if (this.isClosed) return;
      if (anyPortWillDo && address.port !== 0) return this.listen({ ...address, port: 0 });
      notify({
        level: 'error',
        topic: 'web page',
        text: `${listenFault(error, address, '--web')} Still trying.`,
      });
      this.retry = setTimeout(() => void this.listen(address), RETRY_MS);
      return;
    }
    if (this.isClosed) this.close();
    else this.announce(this.server.address() as AddressInfo);
  }

  private announce({ address, port }: AddressInfo): void {
    const token = this.token.value;
    const links = reachableHosts(address).map(
      (host) => `http://${hostAndPort({ host, port })}/#token=${token}`,
    );
    this.link = links[0] ?? null;
    const text = `Open ${links.join(' or ')} (changes need the token ${token})`;
    this.options.notify({ level: 'info', topic: 'web page', text });
  }
}

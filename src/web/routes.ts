import { readFile } from 'node:fs/promises';
import { monotonicMs } from '../links/host-clock.js';
import type { Status } from './api.js';
import {
  changeRemembered,
  changeSetting,
  type Live,
  readCommissioning,
  sendCommand,
  switchPgn,
} from './changes.js';
import type { EventStream } from './event-stream.js';
import { metrics } from './metrics.js';
import { commissioningReport } from './report.js';
import { json, type Reply, type Route } from './server.js';
import type { StatusBoard } from './status-board.js';

/** The build puts these beside the program. */
const FILES = [
  ['/', 'index.html', 'text/html'],
  ['/page.js', 'page.js', 'text/javascript'],
  ['/style.css', 'style.css', 'text/css'],
  ['/icon.svg', 'icon.svg', 'image/svg+xml'],
] as const;

const get = (answer: Extract<Route, { method: 'GET' }>['answer']): Route => ({ method: 'GET', answer });
const post = (answer: Extract<Route, { method: 'POST' }>['answer']): Route => ({ method: 'POST', answer });

export async function createRoutes(
  live: Live,
  board: StatusBoard,
  events: EventStream,
): Promise<Map<string, Route>> {
  const status = (): Status => board.status(monotonicMs());
  const routes = new Map<string, Route>([
    ['/healthz', get(() => health(status()))],
    ['/metrics', get(() => ({ type: 'text/plain; version=0.0.4', body: metrics(status(), live.bridge) }))],
    ['/api/status', get(() => json(status()))],
    ['/api/events', get((response) => (events.add(response, JSON.stringify(status())), null))],
    ['/api/command', post((body, sender) => sendCommand(live, body, sender))],
    ['/api/pgn', post((body, sender) => switchPgn(live, body, sender))],
    ['/api/setting', post((body, sender) => changeSetting(live, body, sender))],
    ['/api/remembered', post((body, sender) => changeRemembered(live, body, sender))],
    ['/api/commissioning', post((_body, sender) => readCommissioning(live, sender))],
    [
      '/api/report',
      post(async (_body, sender) => {
        const settings = await readCommissioning(live, sender);
        return { text: commissioningReport(status(), settings) };
      }),
    ],
  ]);
  for (const [path, name, type] of FILES) {
    const body = await readFile(new URL(`page/${name}`, import.meta.url));
    routes.set(
      path,
      get(() => ({ type, body })),
    );
  }
  return routes;
}

function health({ ok, state, chain, conditions }: Status): Reply {
  return json({ ok, state, chain, conditions }, ok ? 200 : 503);
}

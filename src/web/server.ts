import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { errorText } from '../support/errors.js';
import { parseJson } from '../support/json.js';
import { Allowance } from '../n2k/allowance.js';
import type { Access } from './access.js';
import { Refusal } from './refusal.js';

const MAX_CONNECTIONS = 64;
const MAX_HEADER_BYTES = 8192;
const MAX_BODY_BYTES = 1024;
const REQUEST_TIMEOUT_MS = 5000;
/** Longer than the slowest receiver command. */
const IDLE_TIMEOUT_MS = 30_000;
const REQUESTS_PER_SECOND = 50;
const REQUEST_BURST = 200;

const COMMON_HEADERS = Object.entries({
  'Content-Security-Policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'",
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-store',
});

export interface Reply {
  readonly status?: number;
  readonly type: string;
  readonly body: string | Uint8Array;
}

export type Route =
  /** Null when the route has taken the response over. */
  | { readonly method: 'GET'; answer(response: ServerResponse): Reply | null }
  /** Only reached with the token. */
  | { readonly method: 'POST'; answer(body: unknown, sender: string): object | Promise<object> };

export function json(value: object, status: number = 200): Reply {
  return { status, type: 'application/json', body: JSON.stringify(value) };
}

/** An HTTP server with the limits and checks that hold for every route. */
export function createWebServer(
  routes: ReadonlyMap<string, Route>,
  access: Access,
  now: () => number,
): Server {
  const allowance = new Allowance(REQUESTS_PER_SECOND, REQUEST_BURST);

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<Reply | null> {
    access.checkSite(request.headers);
    if (!allowance.admits(now())) throw new Refusal(429, `At most ${REQUESTS_PER_SECOND} requests a second.`);
    const route = routes.get(request.url?.split('?')[0] ?? '');
    if (route === undefined) throw new Refusal(404, 'There is nothing at this path.');
    if (route.method !== (request.method === 'HEAD' ? 'GET' : request.method)) {
      response.setHeader('Allow', route.method);
      throw new Refusal(405, `This path takes ${route.method}.`);
    }
    if (route.method === 'GET') return route.answer(response);
    access.checkToken(request.headers);
    const sender = `web ${request.socket.remoteAddress?.replace(/^::ffff:/, '')}`;
    return json(await route.answer(await readJson(request), sender));
  }

  const server = createServer(
    {
      maxHeaderSize: MAX_HEADER_BYTES,
      requestTimeout: REQUEST_TIMEOUT_MS,
      connectionsCheckingInterval: REQUEST_TIMEOUT_MS,
    },
    (request, response) => {
      for (const [name, value] of COMMON_HEADERS) response.setHeader(name, value);
      void answer(request, response)
        .catch((error: unknown) => refuse(error, response))
        .then((reply) => reply && send(reply, response));
    },
  );
  server.maxConnections = MAX_CONNECTIONS;
  server.timeout = IDLE_TIMEOUT_MS;
  // A connection that cannot be accepted, for want of file descriptors, must not end the bridge.
  return server.on('error', () => undefined);
}

function refuse(error: unknown, response: ServerResponse): Reply {
  const status = error instanceof Refusal ? error.status : 500;
  if (status === 401) response.setHeader('WWW-Authenticate', 'Bearer');
  // The rest of a refused body is not worth reading.
  response.setHeader('Connection', 'close');
  return json({ error: errorText(error) }, status);
}

function send({ status = 200, type, body }: Reply, response: ServerResponse): void {
  response.statusCode = status;
  response.setHeader('Content-Type', `${type}; charset=utf-8`).end(body);
}

async function readJson(request: IncomingMessage): Promise<unknown> {
  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    bytes += chunk.length;
    if (bytes > MAX_BODY_BYTES) throw new Refusal(413, `A body may have ${MAX_BODY_BYTES} bytes at most.`);
    chunks.push(chunk);
  }
  const body = parseJson(Buffer.concat(chunks).toString() || '{}');
  if (body === undefined) throw new Refusal(400, 'The body is not JSON.');
  return body;
}

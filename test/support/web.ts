import { request } from 'node:http';
import { expect } from 'vitest';
import { eventually, runArguments, startProgram } from './program.js';

/** A bridge between the simulators, with its page on a free port. */
export async function served(...flags: string[]) {
  const run = startProgram(runArguments('sim', 'sim', '--web', '0', ...flags));
  await eventually(() => expect(run.output.stderr).toMatch(/#token=[^]*receiver outputs/));
  const [link, base, token] = /(http:\S+)\/#token=(\w+)/.exec(run.output.stderr)!;
  const call = (
    path: string,
    body?: unknown,
    headers: Record<string, string> = { authorization: `Bearer ${token}` },
  ) =>
    new Promise<{ status?: number; text: string }>((resolve, reject) => {
      request(base + path, { method: body === undefined ? 'GET' : 'POST', headers }, async (response) =>
        resolve({ status: response.statusCode, text: (await response.toArray()).join('') }),
      )
        .on('error', reject)
        .end(JSON.stringify(body));
    });
  return { run, link, base: base!, token: token!, call };
}

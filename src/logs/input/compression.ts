import { errorCode, errorText, UserError } from '../../support/errors.js';
import { peek, type Chunks } from './peek.js';
import { unreadFormat } from './unread-formats.js';

const GZIP_MARK = '1f8b08';
const OTHER_MARKS = {
  '504b0304': 'zip',
  fd377a58: 'xz',
  '28b52ffd': 'zstd',
  '425a6839': 'bzip2',
  '377abcaf': '7z',
};
/** So much of a zip file holds the name of its first member. */
const FIRST_NAME_BYTES = 64;
/** Gzip expands at most about a thousand times, so small slices bound the memory. */
const SLICE_BYTES = 16 * 1024;

/** Undoes gzip. If that is cut or damaged, the stream ends after what could be read and `onProblem` says why. */
export async function decompressed(
  source: Chunks,
  name: string,
  onProblem: (text: string) => void,
): Promise<Chunks> {
  const { head, chunks } = await peek(source, 4);
  const mark = head.toString('hex');
  const archive = Object.entries(OTHER_MARKS).find(([other]) => other === mark)?.[1];
  if (archive !== undefined) {
    // A spreadsheet is a zip file too.
    const unread = unreadFormat((await peek(chunks, FIRST_NAME_BYTES)).head);
    throw new UserError(
      `${name} ${unread ?? `is compressed with ${archive}. Unpack it first: only gzip is read directly.`}`,
    );
  }
  return mark.startsWith(GZIP_MARK) ? gunzipped(chunks, onProblem) : chunks;
}

// A pipeline would throw away its buffered output on an error, and with it the end of a cut log.
async function* gunzipped(source: Chunks, onProblem: (text: string) => void): Chunks {
  const gunzip = (await import('node:zlib')).createGunzip({ chunkSize: 128 * 1024 });
  const output: Uint8Array[] = [];
  let wake = (): void => {};
  gunzip.on('data', (chunk: Uint8Array) => output.push(chunk));
  gunzip.on('error', (error) => {
    const fault = errorCode(error) === 'Z_BUF_ERROR' ? 'cut short' : `damaged (${errorText(error)})`;
    onProblem(`the gzip data is ${fault}`);
  });
  gunzip.on('close', () => wake());
  const finished = (work: (done: () => void) => void): Promise<void> =>
    new Promise((resolve) => {
      wake = resolve;
      if (gunzip.closed) resolve();
      else work(resolve);
    });
  try {
    for await (const chunk of source) {
      for (let at = 0; at < chunk.length && !gunzip.destroyed; at += SLICE_BYTES) {
        await finished((done) => gunzip.write(chunk.subarray(at, at + SLICE_BYTES), () => done()));
        yield* output.splice(0);
      }
      if (gunzip.destroyed) break;
    }
    await finished(() => gunzip.end());
    yield* output;
  } finally {
    gunzip.destroy();
  }
}

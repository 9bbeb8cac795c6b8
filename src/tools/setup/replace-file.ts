import { chmod, chown, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { errorText, UserError } from '../../support/errors.js';

/** The service's user must be able to read a new file, whatever the umask. */
const NEW_FILE = { mode: 0o644, uid: -1, gid: -1 };

/** A power cut leaves the old content or the new. The owner, the permissions and a link to the file stay. */
export async function replaceFile(path: string, content: string | Uint8Array): Promise<void> {
  const target = await realpath(path).catch(() => path);
  const { mode, uid, gid } = await stat(target).catch(() => NEW_FILE);
  const draft = `${target}.new-${process.pid}`;
  try {
    await writeFile(draft, content, { mode, flush: true });
    // The boot partition has neither owners nor permissions.
    await Promise.allSettled([chown(draft, uid, gid), chmod(draft, mode)]);
    await rename(draft, target);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => null);
    throw new UserError(`Cannot write ${path} (${errorText(error)}). It is left as it was.`);
  }
}

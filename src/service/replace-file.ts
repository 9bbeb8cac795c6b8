import { mkdir, open, rename, rm } from 'node:fs/promises';
import { dirname } from 'node:path';

/** Only its owner can read it, since it may hold a secret. */
async function writeBeside(path: string, content: string | Uint8Array): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  const file = await open(`${path}.new`, 'w', 0o600);
  try {
    await file.writeFile(content);
    await file.sync();
  } finally {
    await file.close();
  }
}

/** Fails where `replaceFile` would for want of space or permission, and leaves the file as it is. */
export async function probeWrite(path: string): Promise<void> {
  await writeBeside(path, '\n');
  await rm(`${path}.new`);
}

/** After a power cut the file has its old content or its new. */
export async function replaceFile(path: string, content: string | Uint8Array): Promise<void> {
  await writeBeside(path, content);
  await rename(`${path}.new`, path);
  // Makes the rename last, on the systems that can.
  const directory = await open(dirname(path)).catch(() => null);
  await directory?.sync().catch(() => null);
  await directory?.close();
}

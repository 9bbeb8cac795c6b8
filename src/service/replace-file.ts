import { mkdir, open, rename } from 'node:fs/promises';
import { dirname } from 'node:path';

/** After a power cut the file has its old text or its new. Only its owner can read it, since it may hold a secret. */
export async function replaceFile(path: string, text: string): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  const file = await open(`${path}.new`, 'w', 0o600);
  try {
    await file.writeFile(text);
    await file.sync();
  } finally {
    await file.close();
  }
  await rename(`${path}.new`, path);
  // Makes the rename last, on the systems that can.
  const directory = await open(dirname(path)).catch(() => null);
  await directory?.sync().catch(() => null);
  await directory?.close();
}

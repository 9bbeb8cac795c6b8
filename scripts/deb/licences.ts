import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';

export interface Licence {
  /** The package and its version. */
  readonly subject: string;
  readonly name: string;
  readonly text: string;
}

interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly license?: string;
  readonly licenses?: readonly { readonly type: string }[];
  readonly author?: string | { readonly name: string };
}

const LICENCE_FILE = /^(licen[cs]e|copying|notice)/i;
const README_SECTION = /^#*\s*licen[cs]e\b[^]*/im;

/** The directory of every package under a `node_modules`, nested ones included. */
export async function packagesUnder(directory: string): Promise<string[]> {
  return (await readdir(directory, { recursive: true }))
    .filter((path) => /(^|\/)node_modules\/(@[^/]+\/)?[^/@]+\/package\.json$/.test(path))
    .map((path) => join(directory, path, '..'));
}

/** Takes a package's licence files, or else that part of its README, or else what its manifest declares. */
export async function licenceOf(directory: string): Promise<Licence> {
  const read = (file: string): Promise<string> => readFile(join(directory, file), 'utf8');
  const manifest = JSON.parse(await read('package.json')) as Manifest;
  const subject = `${manifest.name} ${manifest.version}`;
  const files = await readdir(directory);
  const readAll = async (pattern: RegExp): Promise<string> =>
    (await Promise.all(files.filter((file) => pattern.test(file)).map(read))).join('\n');
  const text = (await readAll(LICENCE_FILE)) || README_SECTION.exec(await readAll(/^readme/i))?.[0];
  const name = manifest.license ?? manifest.licenses?.map(({ type }) => type).join(' or ');
  if (name === undefined && text === undefined) throw new Error(`${subject} states no licence.`);
  const author = typeof manifest.author === 'object' ? manifest.author.name : manifest.author;
  const heading = [subject, author && `Author: ${author}`, name && `Licence: ${name}`].filter(Boolean);
  return {
    subject,
    name: name ?? 'see its text',
    text: `${heading.join('\n')}\n\n${text ?? 'The package carries no text of its licence.\n'}`,
  };
}

import { createHash } from 'node:crypto';
import { mkdir, readdir, readFile, stat, writeFile } from 'node:fs/promises';
import { dirname, join, relative } from 'node:path';
import { gzipSync } from 'node:zlib';
import { VERSION } from '../../src/support/version.js';
import type { Ingredients } from './ingredients.js';
import { licenceOf } from './licences.js';
import { run } from './run.js';
import { addRuntime } from './runtime.js';
import type { Target } from './targets.js';

const LARGEST_BYTES = 50e6;
const DOC = 'usr/share/doc/gnss2n2k';
const { DEBFULLNAME = 'The gnss2n2k project', DEBEMAIL = 'nobody@gnss2n2k.invalid' } = process.env;
const MAINTAINER = `${DEBFULLNAME} <${DEBEMAIL}>`;

type Put = (path: string, content: string | Buffer, mode?: number) => Promise<void>;

const debianFile = (name: string): Promise<string> => readFile(join('packaging/debian', name), 'utf8');
const gzip = (text: string): Buffer => gzipSync(text, { level: 9 });

async function filesUnder(directory: string): Promise<string[]> {
  return (await readdir(directory, { recursive: true, withFileTypes: true }))
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    .sort();
}

/** Builds one package, and gives its path. */
export async function assemble(target: Target, ingredients: Ingredients, work: string): Promise<string> {
  const root = join(work, target.architecture);
  const put: Put = async (path, content, mode = 0o644) => {
    await mkdir(dirname(join(root, path)), { recursive: true });
    await writeFile(join(root, path), content, { mode });
  };
  const packages = await addRuntime(join(root, 'usr/lib/gnss2n2k'), target, ingredients, work);
  await put('usr/bin/gnss2n2k', await debianFile('gnss2n2k'), 0o755);
  await put('usr/share/man/man1/gnss2n2k.1.gz', gzip(ingredients.manualPage));
  await put('usr/share/lintian/overrides/gnss2n2k', await debianFile('lintian-overrides'));
  await addService(put);
  await addDocuments(put, packages);
  await addControl(put, root, target);

  const path = `release/gnss2n2k_${VERSION}_${target.architecture}.deb`;
  await run('dpkg-deb', ['--root-owner-group', '-Zxz', '-z1', '--build', root, path]);
  const { size } = await stat(path);
  if (size >= LARGEST_BYTES) throw new Error(`${path} has ${size} bytes, and must stay under 50 MB.`);
  return path;
}

async function addService(put: Put): Promise<void> {
  for (const name of ['gnss2n2k.service', 'gnss2n2k-can@.service']) {
    const unit = await readFile(join('packaging', name), 'utf8');
    // The search of the path is for npm's installations, and could find one of those.
    const own = unit.replace(/^# env .*\n/gm, '').replaceAll('/usr/bin/env gnss2n2k', '/usr/bin/gnss2n2k');
    await put(`usr/lib/systemd/system/${name}`, own);
  }
  // /etc/gnss2n2k.toml is no conffile: setup writes it, so dpkg would ask about it at upgrades.
  await put('usr/lib/gnss2n2k/packaging/gnss2n2k.toml', await readFile('packaging/gnss2n2k.toml'));
  await put(`${DOC}/examples/80-nmea2000.network`, await readFile('packaging/80-nmea2000.network'));
}

async function addDocuments(put: Put, packages: readonly string[]): Promise<void> {
  for (const path of ['README.md', 'packaging/gnss2n2k.toml', ...(await filesUnder('docs'))])
    await put(`${DOC}/${path}`, await readFile(path));

  const lines = new Set<string>();
  for (const { subject, name, text } of await Promise.all(packages.map(licenceOf))) {
    await put(`${DOC}/licences/${subject.replace('@', '').replace(/[/ ]/g, '_')}.txt`, text);
    lines.add(`${subject}: ${name}\n`);
  }
  await put(`${DOC}/copyright`, (await debianFile('copyright')) + [...lines].sort().join(''));

  const date = new Date().toUTCString().replace('GMT', '+0000');
  const entry = `gnss2n2k (${VERSION}) stable; urgency=medium\n\n  * Release ${VERSION}.\n\n -- ${MAINTAINER}  ${date}\n`;
  await put(`${DOC}/changelog.gz`, gzip(entry));
}

async function addControl(put: Put, root: string, { architecture }: Target): Promise<void> {
  let sums = '';
  let sizeKb = 0;
  for (const path of await filesUnder(root)) {
    const bytes = await readFile(path);
    sums += `${createHash('md5').update(bytes).digest('hex')}  ${relative(root, path)}\n`;
    sizeKb += Math.ceil(bytes.length / 1024);
  }
  await put('DEBIAN/md5sums', sums);
  const fields: Record<string, string> = {
    VERSION,
    MAINTAINER,
    ARCHITECTURE: architecture,
    SIZE_KB: `${sizeKb}`,
  };
  const control = (await debianFile('control')).replace(/@(\w+)@/g, (_, name: string) => fields[name] ?? '');
  await put('DEBIAN/control', control);
  for (const script of ['postinst', 'prerm', 'postrm'])
    await put(`DEBIAN/${script}`, await debianFile(script), 0o755);
}

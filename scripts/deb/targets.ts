import { run } from './run.js';

export interface Target {
  /** Debian's name. */
  readonly architecture: string;
  /** Node's name. */
  readonly cpu: string;
  /** Stands before the names of the compiler and its tools. */
  readonly toolPrefix: string;
  readonly compilerPackage: string;
}

const TARGETS: readonly Target[] = [
  {
    architecture: 'arm64',
    cpu: 'arm64',
    toolPrefix: 'aarch64-linux-gnu-',
    compilerPackage: 'g++-aarch64-linux-gnu',
  },
  { architecture: 'amd64', cpu: 'x64', toolPrefix: 'x86_64-linux-gnu-', compilerPackage: 'g++' },
];

export function targetsNamed(names: readonly string[]): readonly Target[] {
  if (names.length === 0) return TARGETS;
  return [...new Set(names)].map((name) => {
    const target = TARGETS.find(({ architecture }) => architecture === name);
    if (target === undefined) throw new Error(`There is no package for "${name}": give arm64 or amd64.`);
    return target;
  });
}

export async function checkTools(targets: readonly Target[]): Promise<void> {
  const needs = [
    { tool: 'dpkg-deb', from: 'dpkg' },
    ...targets.map(({ toolPrefix, compilerPackage }) => ({
      tool: `${toolPrefix}g++`,
      from: compilerPackage,
    })),
  ];
  for (const { tool, from } of needs) {
    await run(tool, ['--version']).catch(() => {
      throw new Error(`${tool} is missing. Run: sudo apt install ${from}`);
    });
  }
}

/** A layer imports only from those before it. docs/architecture.md says what each is for. */
const CORE = ['support', 'n2k', 'receiver', 'formats', 'nav', 'translate', 'health', 'bridge'];
const OUTER = ['links', 'sim', 'logs', 'service', 'tools', 'web', 'cli'];

const folderOf = (name) => `src/${name}/`;
const anyOf = (folders) => `^(${folders.join('|')})`;
const layers = ['pgn/', ...[...CORE, ...OUTER].map(folderOf)];

export const CORE_FOLDERS = ['pgn/', ...CORE.map(folderOf)];

const rules = [
  ...layers.map((layer, index) => ({
    name: 'imports-only-from-earlier-layers',
    from: { path: anyOf([layer]) },
    to: { path: '^(src|test|bench|scripts)/', pathNot: anyOf(layers.slice(0, index + 1)) },
  })),
  {
    name: 'belongs-to-a-layer',
    from: {},
    to: { path: '^src/', pathNot: anyOf([...layers, 'src/index\\.ts$']) },
  },
  { name: 'no-cycle', from: {}, to: { circular: true } },
  {
    name: 'core-does-no-io',
    from: { path: anyOf(CORE_FOLDERS) },
    to: { dependencyTypes: ['core'], pathNot: '^(node:)?util$' },
  },
];

export default {
  forbidden: rules.map((rule) => ({ ...rule, severity: 'error' })),
  options: { doNotFollow: { path: 'node_modules' }, tsPreCompilationDeps: true },
};

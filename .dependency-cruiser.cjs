/** What each layer may import from the project, besides itself. */
const LAYERS = {
  'src/core': [],
  'src/store': ['src/core'],
  'src/workspace': ['src/core'],
  'src/agents': ['src/core', 'src/store', 'src/workspace'],
  'src/app': ['src/core', 'src/store', 'src/workspace', 'src/agents'],
  'src/server': ['src/core', 'src/store', 'src/workspace', 'src/agents', 'src/app'],
  'src/cli': ['src/core', 'src/store', 'src/workspace', 'src/agents', 'src/app', 'src/server'],
  'src/plugins': ['src/core', 'src/store', 'src/workspace', 'src/agents', 'src/app'],
  'src/vscode': ['src/core', 'src/store', 'src/workspace', 'src/agents', 'src/app', 'src/server'],
  webview: ['src/core'],
};

const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

module.exports = {
  forbidden: [
    ...Object.entries(LAYERS).map(([layer, below]) =>
      forbid(
        `${layer}-imports-one-way`,
        { path: `^${layer}/` },
        { path: '^(src|webview|scripts|test)/', pathNot: `^(${[layer, ...below].join('|')})/` },
      ),
    ),
    forbid(
      'no-node-in-core-or-webview',
      { path: '^(src/core|webview)/' },
      { dependencyTypes: ['core'] },
    ),
    forbid(
      'vscode-only-in-its-layer',
      { pathNot: '^src/vscode/' },
      { path: '^vscode$|@types/vscode' },
    ),
    forbid(
      'toolkit-only-in-ui',
      { pathNot: '^webview/ui/' },
      { path: '@vscode/webview-ui-toolkit' },
    ),
    forbid(
      'no-verdict-from-the-command-line',
      { path: '^src/(cli|plugins|app/calls)/' },
      { path: '^src/app/(decide|page-session|requests/answer)' },
    ),
    forbid('no-cycles', {}, { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } }),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'default'] },
  },
};

import fs from 'node:fs';
import path from 'node:path';
import * as esbuild from 'esbuild';
import { bundleForNode } from './bundle-node';
import { thirdPartyNotices } from './notices';

const shared = {
  bundle: true,
  minify: true,
  metafile: true,
  logLevel: 'warning',
  legalComments: 'none',
} as const;

/** A hundredth of a pixel is enough for an icon, and the digits past that are a third of its size. */
const shortIcons: esbuild.Plugin = {
  name: 'short-icons',
  setup(build): void {
    build.onLoad({ filter: /codicons.*\.svg$/ }, ({ path: file }) => ({
      contents: fs.readFileSync(file, 'utf8').replace(/(?<=\.\d\d)\d+/g, ''),
      loader: 'text',
    }));
  },
};

/** The bundle that holds such a string does not know what went into it. */
const textMetafiles: esbuild.Metafile[] = [];

/** `import script from './main.ts?as-text'` gives that module, bundled, as a string. */
const bundledAsText: esbuild.Plugin = {
  name: 'bundled-as-text',
  setup(build): void {
    build.onLoad({ filter: /\.ts$/ }, async ({ path: file, suffix }) => {
      if (suffix !== '?as-text') return undefined;
      const { outputFiles, metafile } = await esbuild.build({
        ...shared,
        entryPoints: [file],
        target: 'es2023',
        write: false,
      });
      textMetafiles.push(metafile);
      return { contents: outputFiles[0]?.text, loader: 'text' };
    });
  },
};

const browser = {
  ...shared,
  outdir: 'dist/webview',
  target: 'es2023',
  tsconfig: 'webview/tsconfig.json',
  loader: { '.svg': 'text', '.part.css': 'text' },
  plugins: [shortIcons, bundledAsText],
} satisfies esbuild.BuildOptions;

/** The host draws only the first screen, and so never needs what the page loads on demand. */
const withoutLazyParts: esbuild.Plugin = {
  name: 'without-lazy-parts',
  setup(build): void {
    build.onResolve({ filter: /./ }, ({ kind }) =>
      kind === 'dynamic-import' ? { external: true } : undefined,
    );
  },
};

const BUNDLES: esbuild.BuildOptions[] = [
  {
    ...shared,
    entryPoints: [
      'src/cli/mcp.ts',
      ...['opencode', 'pi', 'copilot'].map((name) => `src/plugins/${name}.ts`),
    ],
    entryNames: '[name]',
    outdir: 'dist',
    platform: 'node',
    target: 'node20',
    mainFields: ['module', 'main'],
  },
  { ...browser, entryPoints: ['webview/theme.css'] },
  {
    ...browser,
    entryPoints: { offline: 'webview/offline/main.ts' },
    format: 'esm',
    alias: { 'character-entities': './webview/entities.ts' },
  },
  {
    ...browser,
    entryPoints: ['webview/main.tsx'],
    // Each `import()` becomes a file of its own, which shares Preact and the state with the rest.
    format: 'esm',
    splitting: true,
    chunkNames: 'parts/[name]-[hash]',
    alias: { 'character-entities': './webview/entities.ts' },
  },
  {
    ...browser,
    // In a folder of their own, which an exported page leaves out.
    entryPoints: {
      browser: 'webview/browser/main.ts',
      inbox: 'webview/inbox/main.tsx',
      agents: 'webview/sessions/main.tsx',
    },
    outdir: 'dist/webview/hosted',
    format: 'esm',
    alias: { 'character-entities': './webview/entities.ts' },
  },
  {
    ...browser,
    entryPoints: ['webview/first-screen.tsx'],
    outdir: 'dist',
    platform: 'node',
    plugins: [withoutLazyParts],
  },
  {
    ...browser,
    entryPoints: ['webview/lazy/highlighter.ts', 'webview/ui/toolkit.ts'],
    entryNames: '[name]',
    format: 'esm',
  },
  {
    ...browser,
    entryPoints: ['webview/lazy/diagrams.ts'],
    chunkNames: 'diagrams/[hash]',
    format: 'esm',
    splitting: true,
  },
];

export async function bundle(): Promise<void> {
  fs.rmSync('dist', { recursive: true, force: true });
  const results = await Promise.all([
    bundleForNode('src/vscode/extension.ts', 'extension', [
      ['src/vscode/extension.ts'],
      ['src/vscode/panel/review-panel.ts'],
    ]),
    bundleForNode('src/cli/signoff.ts', 'signoff', [
      // All that these agents' hooks need when they ask nobody. First, so that no large pack holds a part of it.
      [
        'src/cli/hook.ts',
        ...['claude', 'codex', 'gemini', 'copilot'].map((agent) => `src/agents/${agent}/hooks.ts`),
        'src/app/changes/log-edit.ts',
      ],
      ['src/app/plan-hook.ts'],
      ['src/cli/commands.ts'],
      ...['review', 'feedback'].map((name) => [`src/cli/commands/${name}.ts`]),
    ]),
    ...BUNDLES.map((options) => esbuild.build(options)),
  ]);
  fs.chmodSync('dist/signoff.js', 0o755);
  fs.copyFileSync('src/plugins/copilot-types.ts', 'dist/copilot.d.ts');
  const outputs = results.flatMap(({ metafile }) => Object.entries(metafile?.outputs ?? {}));
  fs.writeFileSync(
    'dist/webview/first-scripts.json',
    JSON.stringify(firstScripts(new Map(outputs))),
  );
  const metafiles = [...results.flatMap(({ metafile }) => metafile ?? []), ...textMetafiles];
  fs.writeFileSync('dist/THIRD-PARTY-NOTICES.txt', `${thirdPartyNotices(metafiles)}\n`);
}

/** The page's main script and then all that it needs in order to start, from the page's folder. */
function firstScripts(outputs: Map<string, esbuild.Metafile['outputs'][string]>): string[] {
  const needed = new Set([`${browser.outdir}/main.js`]);
  for (const script of needed) {
    for (const { kind, path: imported } of outputs.get(script)?.imports ?? [])
      if (kind === 'import-statement') needed.add(imported);
  }
  return [...needed].map((script) => path.posix.relative(browser.outdir, script));
}

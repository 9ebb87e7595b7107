import fs from 'node:fs';
import path from 'node:path';
import * as esbuild from 'esbuild';
import { packParts } from './pack-parts';

/** A smaller file compiles in less time than it takes to read two more. */
const LEAST_CACHED_SIZE = 40_000;

/**
 * esbuild copies all of an external module's properties for each file that imports it, which was a
 * third of the extension's start-up. Through one module in between, that happens once for `vscode`
 * and never for the modules of Node's that a hook needs.
 */
const importOnce: esbuild.Plugin = {
  name: 'import-once',
  setup(build): void {
    build.onResolve({ filter: /^(vscode|node:(fs|os|path))$/ }, ({ path: name, namespace }) =>
      namespace === 'once' ? { path: name, external: true } : { path: name, namespace: 'once' },
    );
    build.onLoad({ filter: /./, namespace: 'once' }, ({ path: name }) => ({
      contents:
        name === 'vscode' ? "export * from 'vscode';" : `export default require('${name}');`,
    }));
  },
};

/**
 * Bundles a program for Node so that each `import()` is a file of its own, which start-up need not
 * even parse. esbuild splits only ES modules, and CommonJS loads sooner, so the parts are converted.
 * `packed` are the groups of modules that someone waits for, the most urgent first.
 */
export async function bundleForNode(
  entry: string,
  partName: string,
  packed: string[][],
): Promise<esbuild.BuildResult> {
  const common = {
    minify: true,
    platform: 'node',
    target: 'node20',
    logLevel: 'warning',
    legalComments: 'none',
  } as const;
  const result = await esbuild.build({
    ...common,
    entryPoints: [entry],
    bundle: true,
    format: 'esm',
    splitting: true,
    outdir: 'dist',
    entryNames: '[name]',
    chunkNames: `${partName}-[hash]`,
    metafile: true,
    write: false,
    plugins: [importOnce],
    // jsonc-parser's CommonJS build hides its imports from a bundler.
    mainFields: ['module', 'main'],
  });
  const parts = new Map<string, string>();
  for (const { path: file, text } of result.outputFiles) {
    const { code } = await esbuild.transform(text, {
      ...common,
      format: 'cjs',
      supported: { 'dynamic-import': false },
    });
    parts.set(path.basename(file), code);
  }
  fs.mkdirSync('dist', { recursive: true });
  const layout = { entry: `${partName}.js`, prefix: partName, roots: packed };
  const loader = await esbuild.transform(fs.readFileSync('scripts/compiled-pack.ts', 'utf8'), {
    ...common,
    loader: 'ts',
    format: 'cjs',
  });
  for (const [name, code] of packParts(parts, result.metafile, layout)) {
    const isLarge = name !== layout.entry && code.length > LEAST_CACHED_SIZE;
    fs.writeFileSync(path.join('dist', name), isLarge ? loader.code : code);
    if (isLarge) fs.writeFileSync(path.join('dist', name.replace(/\.js$/, '_code.js')), code);
  }
  return result;
}

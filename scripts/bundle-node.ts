import fs from 'node:fs';
import * as esbuild from 'esbuild';

/**
 * esbuild copies all of an external module's properties for each file that imports it, which was a
 * third of the extension's start-up. Through one module in between, that happens once.
 */
const importOnce: esbuild.Plugin = {
  name: 'import-once',
  setup(build): void {
    build.onResolve({ filter: /^(vscode|node:(fs|path))$/ }, ({ path: name, namespace }) =>
      namespace === 'once' ? { path: name, external: true } : { path: name, namespace: 'once' },
    );
    build.onLoad({ filter: /./, namespace: 'once' }, ({ path: name }) => ({
      contents: `export ${name === 'vscode' ? '*' : '{ default }'} from '${name}';`,
    }));
  },
};

/**
 * Bundles a program for Node so that each `import()` is a file of its own, which start-up need not
 * even parse. esbuild splits only ES modules, and CommonJS loads sooner, so the parts are converted.
 */
export async function bundleForNode(entry: string, partName: string): Promise<esbuild.BuildResult> {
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
  fs.mkdirSync('dist', { recursive: true });
  for (const { path, text } of result.outputFiles) {
    const { code } = await esbuild.transform(text, {
      ...common,
      format: 'cjs',
      supported: { 'dynamic-import': false },
    });
    fs.writeFileSync(path, code);
  }
  return result;
}

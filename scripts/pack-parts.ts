import { createHash } from 'node:crypto';
import path from 'node:path';
import type { Metafile } from 'esbuild';

/** A file that holds several CommonJS parts, each run when it is first asked for. */
function packOf(parts: [name: string, code: string][]): string {
  // The brackets have V8 compile each at once, and not parse it a second time when it is called.
  const makers = parts.map(
    ([name, code]) => `${JSON.stringify(name)}:(function(module,exports){${code}\n})`,
  );
  // The parts ask for each other hundreds of times, and Node's own `require` is slow even from its cache.
  return `"use strict";const required={},nodeRequire=require;require=(name)=>required[name]??=nodeRequire(name);
const makers={${makers.join(',\n')}},made={};
module.exports=(name)=>{if(!made[name]){const part=made[name]={exports:{}};makers[name](part,part.exports)}return made[name].exports};`;
}

/**
 * Splitting leaves dozens of small parts that always load together, and loading a file costs more
 * than parsing one of them. This puts all that each group of `roots` needs, but for what an earlier
 * one does, in one file. `parts` and the result are code by file name.
 */
export function packParts(
  parts: Map<string, string>,
  { outputs }: Metafile,
  { entry, prefix, roots }: { entry: string; prefix: string; roots: string[][] },
): Map<string, string> {
  // In every name, as a part's code now depends on what is packed with what.
  const stamp = createHash('sha256')
    .update([...parts.keys(), ...roots.map((group) => group.join('+')), packOf([])].join())
    .digest('hex')
    .slice(0, 8);
  const packs = new Map<string, string>();
  const outputOf = (root: string): string => {
    const found = Object.keys(outputs).find((file) => outputs[file]?.entryPoint === root);
    if (!found) throw new Error(`${root} is no entry and is not loaded on demand.`);
    return found;
  };
  for (const [index, group] of roots.entries()) {
    const needed = new Set(group.map(outputOf));
    for (const file of needed) {
      const name = path.basename(file);
      if (name !== entry && !packs.has(name)) packs.set(name, `${prefix}-${index}_${stamp}.js`);
      for (const { kind, external, path: imported } of outputs[file]?.imports ?? [])
        if (kind === 'import-statement' && !external) needed.add(imported);
    }
  }

  const fileOf = (name: string): string =>
    name === entry ? name : name.replace(/\.js$/, `_${stamp}.js`);
  const linked = [...parts].map(([name, code]): [string, string] => [
    name,
    code.replace(/require\("\.\/([\w-]+\.js)"\)/g, (call, part: string) => {
      if (!parts.has(part)) return call;
      return packs.has(part)
        ? `require("./${packs.get(part)}")("${part}")`
        : `require("./${fileOf(part)}")`;
    }),
  ]);
  return new Map([
    ...linked.flatMap(([name, code]): [string, string][] =>
      packs.has(name) ? [] : [[fileOf(name), code]],
    ),
    ...[...new Set(packs.values())].map((pack): [string, string] => [
      pack,
      packOf(linked.filter(([name]) => packs.get(name) === pack)),
    ]),
  ]);
}

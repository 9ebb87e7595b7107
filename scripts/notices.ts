import fs from 'node:fs';
import path from 'node:path';
import type { Metafile } from 'esbuild';

const PACKAGE_FOLDER = /^.*node_modules\/(@[^/]+\/)?[^/]+/;
const LICENCE_FILE = /^(licen[cs]e|copying|copyright|notice|third-?party)(?!.*\.[cm]?js$)/i;
const LEGAL_COMMENT = /\/\*(?:!|\*?\s*(?:\*\s*)?@license)[^]*?\*\//g;
/** How a package that was itself built with esbuild marks the code of another. */
const INLINED_MARK = /^\/\/ \S*node_modules\/((?:@[^/]+\/)?[^/\s]+)/gm;

/** What a package's own build took in without leaving a mark. */
const INLINED_UNMARKED: Record<string, string[]> = {
  '@upsetjs/venn.js': ['fmin'],
  roughjs: ['hachure-fill', 'path-data-parser', 'points-on-curve', 'points-on-path'],
};

/** For packages that have no licence file, or are not installed. Most are named after theirs. */
const KEPT_LICENCES = 'scripts/licences';
const SHARED_LICENCES: [packages: RegExp, file: string][] = [
  [/^(@microsoft\/fast-|vscode-(jsonrpc|languageserver|uri))/, 'microsoft'],
  [/^@chevrotain\//, 'chevrotain'],
];

const ATTRIBUTIONS: Record<string, string> = {
  '@vscode/codicons': `The icons are Codicons, by Microsoft Corporation and contributors
(https://github.com/microsoft/vscode-codicons), under the Creative Commons Attribution 4.0
International licence (https://creativecommons.org/licenses/by/4.0/). Their coordinates were shortened.`,
};

const read = (...parts: string[]): string => fs.readFileSync(path.join(...parts), 'utf8');

/** The licence of every package that the bundles hold code of. Throws if one is not known. */
export function thirdPartyNotices(metafiles: Metafile[]): string {
  const entries = [...bundledFiles(metafiles)].flatMap(([folder, files]) =>
    entriesFor(folder, files),
  );
  const titlesByText = new Map<string, Set<string>>();
  for (const [title, text] of entries.sort(([a], [b]) => (a < b ? -1 : 1)))
    titlesByText.set(text, (titlesByText.get(text) ?? new Set<string>()).add(title));
  return [
    'Signoff holds code and icons from these packages, each under the licence that follows its name.',
    ...[...titlesByText].map(([text, titles]) => `${[...titles].join('\n')}\n\n${text}`),
  ].join(`\n\n${'-'.repeat(80)}\n\n`);
}

/** By their package's folder. */
function bundledFiles(metafiles: Metafile[]): Map<string, Set<string>> {
  const outputs = metafiles.flatMap(({ outputs }) => Object.values(outputs));
  const byFolder = new Map<string, Set<string>>();
  for (const [file, { bytesInOutput }] of outputs.flatMap(({ inputs }) => Object.entries(inputs))) {
    const folder = bytesInOutput > 0 && fs.existsSync(file) && PACKAGE_FOLDER.exec(file)?.[0];
    if (folder) byFolder.set(folder, (byFolder.get(folder) ?? new Set<string>()).add(file));
  }
  return byFolder;
}

function entriesFor(folder: string, files: Set<string>): [title: string, text: string][] {
  const { name, version, license } = JSON.parse(read(folder, 'package.json')) as {
    name: string;
    version: string;
    license?: string;
  };
  const code = [...files]
    .sort()
    .map((file) => read(file))
    .join('\n');
  const inlined = new Set([
    ...(INLINED_UNMARKED[name] ?? []),
    ...Array.from(code.matchAll(INLINED_MARK), ([, other = '']) => other),
  ]);
  // Minifying drops these comments, and some are for code under another's copyright.
  const comments = code.match(LEGAL_COMMENT)?.filter((text) => /copyright|licen[cs]e/i.test(text));
  const texts = [ATTRIBUTIONS[name], licenceOf(name, folder), ...new Set(comments)];
  return [
    [`${name} ${version}${license ? ` (${license})` : ''}`, texts.filter(Boolean).join('\n\n')],
    ...[...inlined].map((other): [string, string] => [
      `${other} (within ${name})`,
      licenceOf(other, path.join('node_modules', other)),
    ]),
  ];
}

function licenceOf(name: string, folder: string): string {
  const shared = SHARED_LICENCES.find(([packages]) => packages.test(name))?.[1];
  const kept = path.join(KEPT_LICENCES, `${shared ?? name}.txt`);
  if (fs.existsSync(kept)) return read(kept).trim();
  const files = fs.existsSync(folder) ? fs.readdirSync(folder).sort() : [];
  const texts = files.filter((file) => LICENCE_FILE.test(file)).map((file) => read(folder, file));
  if (texts.length > 0) return texts.join('\n\n').replaceAll('\r\n', '\n').trim();
  throw new Error(`${name} is bundled and has no licence file. Put its licence in ${kept}.`);
}

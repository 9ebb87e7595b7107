import type { LineRange } from '../text/lines';

export interface NamedPath {
  /** With `/`, and without a leading `./`. */
  path: string;
  lines?: LineRange;
  /** A `likely` path is listed but never called missing; a `doubtful` one counts only if it exists. */
  shape: 'certain' | 'likely' | 'doubtful';
}

const MAX_PATH_LENGTH = 300;

const words = (list: string): Set<string> => new Set(list.split(/\s+/));
/** Endings that are hardly ever a member, a domain or a product, so they vouch for a bare name. */
const PLAIN_EXTENSIONS = words(`ts tsx mts cts jsx mjs cjs py rb rs go java kt kts swift cs cpp hpp
  php vue svelte astro md mdx yaml yml toml scss dart scala exs tf`);
const OTHER_EXTENSIONS = words(`js json jsonc jsonl json5 html htm css less sass xml txt csv tsv sql
  sh bash zsh fish ps1 bat cmd c h cc cxx mm lua pl ex erl hs ml clj zig sol proto graphql gql
  prisma gradle properties ini cfg conf lock mod sum rst adoc tex ipynb pyi svg png jpg jpeg gif
  webp ico pdf erb ejs hbs j2 tmpl tpl twig cmake mk nix hcl tfvars plist csproj sln xaml razor
  cshtml snap bats mdc example service dockerfile`);
const WELL_KNOWN_NAME =
  /^(?:(?:Docker|Make|Just|Gem|Rake|Proc|Jenkins)file|LICENSE|CODEOWNERS|\.env(?:\.\w+)?|\.\w+(?:ignore|rc)|\.editorconfig|\.gitattributes)$/;

const PRODUCT =
  /^(?:node|next|nuxt|vue|react|nest|express|three|d3|chart|ember|angular|backbone|alpine|solid|day|moment|highlight|pdf|p5|video|anime|ethers|web3|discord|auth0|mermaid|xterm|marked|fuse|llama|whisper)\.(?:js|cpp)$/i;
const PRODUCT_SPELLING = /^[A-Z][A-Za-z\d]*\.(?:js|JS)$/;
const MEMBER =
  /^(?:this|self|res|req|resp|response|request|ctx|c|r|e|obj|props|state|event|router|history|console|process|os|Math|math|np|item|row|result|data|options|opts|args|window|document)\.\w+$/;
const DOMAIN =
  /^(?:[\w-]+\.)+(?:com|org|net|io|dev|app|ai|co|edu|gov|me|in|rs|sh|land|cn|jp|kr)\//i;
const BRANCH_OR_MIME =
  /^(?:origin|upstream|feat|feature|fix|bugfix|hotfix|release|chore|application|text|image)\/[^/]+$/;
const PLACEHOLDER =
  /YYYY|NNN|\.\.\.|(?:^|\/)path\/to\/|(?<![a-z])x{3,}(?![a-z])|(?:^|[/_-])(?:XX|NN)[/_.-]|(?:^|\/)your[-_]/i;
const PATH_CHARACTERS = /^(?:[a-z]:\/)?[\p{L}\p{N}\p{M}_.+\-/[\]()$@ ]+$/iu;
const LOCATION = /(?:[:#]L?\d[\dLC,:+~–-]*|::?[a-z_][\w.:]*(?:\(\))?|#[\w-]+)$/i;

/** Reads one word, or the whole of a code span, as a path with an optional place in the file. */
export function readPath(word: string): NamedPath | undefined {
  if (word.length > MAX_PATH_LENGTH) return undefined;
  const location = LOCATION.exec(word.replace(/：(?=\d)/g, ':'));
  const path = word.slice(0, location?.index).replaceAll('\\', '/').replace(/^\.\//, '');
  const isName = /[./]/.test(path) || WELL_KNOWN_NAME.test(path);
  if (!isName || !PATH_CHARACTERS.test(path) || !/\p{L}/u.test(path)) return undefined;
  if (/\/\/|[/.]$|^[@-]/.test(path)) return undefined;
  const numbers = /^[:#](L?\d.*)/.exec(location?.[0] ?? '')?.[1];
  // What follows a second colon, or a C, is a column.
  const lines = readLines(numbers?.replace(/[:C]\d+/g, '') ?? '');
  return { path, lines, shape: shapeOf(path) };
}

/** Reads `src/auth/` and `src/auth/**` as the folder `src/auth`. */
export function readFolder(word: string): string | undefined {
  if (word.length > MAX_PATH_LENGTH) return undefined;
  const [, folder] = /^(?:\.\/)?(.+?)\/(?:\*\*?|\*\*\/\*)?$/.exec(word) ?? [];
  const isPath = folder !== undefined && PATH_CHARACTERS.test(folder) && /\p{L}/u.test(folder);
  return isPath && !/\/\/| /.test(folder) ? folder : undefined;
}

/** The range that covers every number in a text such as `10-20, 45`. */
export function readLines(text: string): LineRange | undefined {
  const numbers = (text.match(/\d{1,9}/g) ?? []).map(Number).filter((line) => line > 0);
  if (numbers.length === 0) return undefined;
  return { startLine: Math.min(...numbers), endLine: Math.max(...numbers) };
}

export function isAbsolute(path: string): boolean {
  return /^(?:[a-z]:)?\//i.test(path);
}

function shapeOf(path: string): NamedPath['shape'] {
  const folders = path.split('/');
  const name = folders.pop() ?? '';
  const isSomethingElse =
    // Only in a folder is `A.JSON` a file, and not a constant.
    !(
      hasFileEnding(folders.length > 0 ? name.toLowerCase() : name) || WELL_KNOWN_NAME.test(name)
    ) ||
    /[[\]()$@ ]/.test(path) ||
    // Alternatives, as in `a.ts/b.ts`.
    folders.some(hasFileEnding) ||
    [PLACEHOLDER, DOMAIN, MEMBER, PRODUCT_SPELLING].some((pattern) => pattern.test(path)) ||
    (PRODUCT.test(name) && (folders.length < 2 || /^[A-Z]/.test(name)));
  if (isSomethingElse) return 'doubtful';
  if (BRANCH_OR_MIME.test(path)) return 'likely';
  return folders.length > 0 || PLAIN_EXTENSIONS.has(extensionOf(name)) ? 'certain' : 'likely';
}

function hasFileEnding(name: string): boolean {
  const extension = extensionOf(name);
  // `.test.ts` is a kind of file, but `.eslintrc.json` is one.
  const isSuffix = /^[._](?:test|spec|d|stories|module)\./.test(name);
  return !isSuffix && (PLAIN_EXTENSIONS.has(extension) || OTHER_EXTENSIONS.has(extension));
}

function extensionOf(name: string): string {
  const dot = name.lastIndexOf('.');
  return dot > 0 ? name.slice(dot + 1) : '';
}

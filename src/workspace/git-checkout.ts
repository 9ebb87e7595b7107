import { SignoffError } from '../core/errors';
import { git, lookUp, readObjects, records, zeroEnded } from './git';
import { lfsPointer, readLfsData } from './git-lfs';

/** What a checkout does to the object of one path. */
export interface Conversion {
  /** Set if the filter that the path names has a program. */
  filter?: {
    name: string;
    /** Unless it does, what its clean program took out is gone, and a checkout is the object. */
    smudges: boolean;
    /** Whether the program is named by the repository's configuration, and not by the user's. */
    isFromRepository: boolean;
  };
  /** git itself changes more than line ends: the encoding, or `$Id$`. */
  isRecoded: boolean;
  writesCrlf: boolean;
}

type Settings = Map<string, { value: string; scope: string }>;

const ATTRIBUTES = ['filter', 'text', 'eol', 'ident', 'working-tree-encoding'];
const SETTINGS = String.raw`^(filter\..*\.(clean|smudge|process)|core\.(autocrlf|eol))$`;

async function readSettings(root: string): Promise<Settings> {
  // It fails when none is set.
  const output = await lookUp(root, ['config', '-z', '--show-scope', '--get-regexp', SETTINGS]);
  const parts = output?.split('\0') ?? [];
  const settings: Settings = new Map();
  for (let at = 0; at + 1 < parts.length; at += 2) {
    const [key = '', ...lines] = (parts[at + 1] ?? '').split('\n');
    settings.set(key, {
      value: lines.length > 0 ? lines.join('\n') : 'true',
      scope: parts[at] ?? '',
    });
  }
  return settings;
}

function filterOf(name: string | undefined, settings: Settings): Conversion['filter'] {
  const [clean, smudge, process] = ['clean', 'smudge', 'process'].map((step) => {
    const setting = settings.get(`filter.${name}.${step}`);
    return setting?.value ? setting : undefined;
  });
  const program = process ?? smudge ?? clean;
  if (name === undefined || !program) return undefined;
  return {
    name,
    smudges: program !== clean && program.value !== 'cat',
    isFromRepository: !['system', 'global'].includes(program.scope),
  };
}

function writesCrlf(attributes: Map<string, string>, settings: Settings): boolean {
  const [text, eol] = [attributes.get('text'), attributes.get('eol')];
  if (text === 'unset') return false;
  if (eol === 'crlf' || eol === 'lf') return eol === 'crlf';
  const automatic = settings.get('core.autocrlf')?.value.toLowerCase() ?? '';
  if (['true', 'yes', 'on', '1'].includes(automatic)) return true;
  if (automatic === 'input' || text === undefined) return false;
  const usual = settings.get('core.eol')?.value.toLowerCase() ?? 'native';
  return usual === 'crlf' || (usual === 'native' && process.platform === 'win32');
}

/** By path. No filter is run. Without `withLineEnds`, a process is spared and `writesCrlf` is not sure. */
export async function conversionsOf(
  root: string,
  paths: string[],
  { withLineEnds = false } = {},
): Promise<Map<string, Conversion>> {
  const parts = records(
    await git(root, ['check-attr', '-z', '--stdin', ...ATTRIBUTES], zeroEnded(paths)),
  );
  const byPath = new Map(paths.map((path) => [path, new Map<string, string>()]));
  for (let at = 0; at + 2 < parts.length; at += 3) {
    const [path = '', name = '', value = ''] = parts.slice(at, at + 3);
    if (value !== 'unspecified') byPath.get(path)?.set(name, value);
  }
  const needsSettings = withLineEnds || [...byPath.values()].some((each) => each.has('filter'));
  const settings = needsSettings ? await readSettings(root) : (new Map() as Settings);
  return new Map(
    [...byPath].map(([path, attributes]) => [
      path,
      {
        filter: filterOf(attributes.get('filter'), settings),
        isRecoded:
          attributes.get('ident') === 'set' ||
          (attributes.get('working-tree-encoding') ?? 'unset') !== 'unset',
        writesCrlf: writesCrlf(attributes, settings),
      },
    ]),
  );
}

/** Runs the path's filter, if it has one. Left to itself, git answers one that fails with the object. */
export function convert(
  root: string,
  id: string,
  path: string,
  { filter }: Pick<Conversion, 'filter'> = {},
): Promise<Buffer> {
  const required = filter?.smudges ? ['-c', `filter.${filter.name}.required=true`] : [];
  return git(root, [...required, 'cat-file', '--filters', `--path=${path}`, id]);
}

/**
 * An object as a checkout would write it at `path`, and never a pointer in place of its data. Like
 * `git checkout` it runs any filter, so call it only for something that the person asked for.
 */
export async function readAsCheckedOut(root: string, id: string, path: string): Promise<Buffer> {
  const pointer = lfsPointer((await readObjects(root, [id]))[0]);
  const fetched = pointer && readLfsData(root, pointer, { withBinary: true })?.bytes;
  const bytes =
    fetched ?? (await convert(root, id, path, (await conversionsOf(root, [path])).get(path)));
  if (!lfsPointer(bytes)) return bytes;
  throw new SignoffError(
    'conflict',
    `${path} is in Git LFS and its earlier data is not here, so it was left as it is. Run \`git lfs fetch\` first.`,
  );
}

import fs from 'node:fs';
import path from 'node:path';
import { itemsInPlan } from '../../core/checklist/from-plan';
import type { Checklist } from '../../core/checklist/model';
import { checked, readChecklist, withPaths, type ReadChecklist } from '../../core/checklist/read';
import { SignoffError } from '../../core/errors';
import { documentTitle } from '../../core/markdown/title';
import { countOf, withoutControls } from '../../core/text/words';
import { canonicalPath, displayPath } from '../../workspace/paths';

const MOST_PROBLEMS = 100;
const MOST_UNKNOWN = 10;
const LONGEST_PATH = 4096;

/** Where a checklist's paths start from. */
export interface Folders {
  root: string;
  cwd: string;
}

/** `name` is what an error calls it. */
export function checklistIn(
  text: string,
  name: string,
  folders: Folders,
  warn?: (notice: string) => void,
): Checklist {
  const read = readChecklist(text);
  if (!read.checklist && !/\bitems\W?:/.test(text) && /^[ \t]*[-*+] \[[ x]\] /im.test(text)) {
    throw new SignoffError(
      'bad-input',
      `${name} looks like a Markdown task list. Save it as a .md file and name that, or send JSON.`,
    );
  }
  if (read.unknown?.length) warn?.(unknownNotice(read.unknown));
  return withPaths(valid(read, name), (file) => spelled(file, folders));
}

export function checklistFromPlan(file: string, text: string, root: string): Checklist {
  const name = displayPath(root, file);
  const items = itemsInPlan(text);
  if (items.length === 0) {
    throw new SignoffError(
      'bad-input',
      `${name} has no task list and no verification section. Add one, such as "- [ ] Signing in works".`,
    );
  }
  const checklist = valid(checked({ title: documentTitle(file, text), items }), name);
  // `console.log` looks like a file too.
  return withPaths(checklist, (each) => {
    const known = spelled(each, { root, cwd: path.dirname(file) });
    return fs.existsSync(path.resolve(root, known)) ? known : '';
  });
}

function unknownNotice(paths: string[]): string {
  const more = paths.length > MOST_UNKNOWN ? ` and ${paths.length - MOST_UNKNOWN} more` : '';
  return withoutControls(
    `Left out, as a checklist has no such field: ${paths.slice(0, MOST_UNKNOWN).join(', ')}${more}. \`signoff checklist --help\` lists the fields.`,
  );
}

function valid({ checklist, problems }: ReadChecklist, name: string): Checklist {
  if (checklist) return checklist;
  const more = problems.length - MOST_PROBLEMS;
  const lines = [
    `${name} is not a checklist yet. Fix ${countOf(problems.length, 'problem')} and send it again:`,
    ...problems.slice(0, MOST_PROBLEMS).map((problem) => `  ${problem}`),
    ...(more > 0 ? [`  and ${more} more.`] : []),
  ];
  throw new SignoffError('bad-input', lines.join('\n'));
}

/** From the root, though an agent may have written it from where it stood. */
function spelled(name: string, { root, cwd }: Folders): string {
  // Merely looking at a network share would send credentials to it.
  if (name === '' || /^[\\/]{2}/.test(name)) return '';
  if (name.length > LONGEST_PATH || name.includes('\0')) return '';
  const [fromRoot, fromCwd] = [canonicalPath(name, root), canonicalPath(name, cwd)];
  const file = !fs.existsSync(fromRoot) && fs.existsSync(fromCwd) ? fromCwd : fromRoot;
  return displayPath(root, file).replaceAll('\\', '/');
}

import path from 'node:path';
import { toLf } from '../../core/text/line-ends';
import { isInside } from '../../workspace/paths';
import { asString, isRecord } from '../../core/json';
import { claudeFolder } from './folder';

export interface EditResult {
  file?: string;
  before?: string | null;
  /** The text before the edit, worked out from the text after it. */
  undo(after: () => string | undefined): string | undefined;
}

/** Claude Code writes its plans and its memory with the same tools as it does code. */
export function isOwnFile(file: string): boolean {
  return ['plans', 'projects'].some((name) => isInside(path.join(claudeFolder(), name), file));
}

/** Reads a hook's `tool_response`, or a transcript's `toolUseResult`. */
export function editInResult(result: unknown): EditResult | undefined {
  if (!isRecord(result) || !('originalFile' in result || 'original_file' in result))
    return undefined;
  // A transcript has null for the text of a big file too, so that does not say that one is new.
  const isNew = result.type === 'create' || result.oldString === '';
  return {
    file: asString(result.filePath ?? result.notebook_path),
    before: isNew ? null : asString(result.originalFile ?? result.original_file),
    undo(after): string | undefined {
      const text = asString(result.content) ?? after();
      return text === undefined ? undefined : undone(result, toLf(text));
    },
  };
}

/** A subagent's transcript keeps no results. This is as much of one as the call itself tells. */
export function resultOfCall(input: Record<string, unknown>, writeKind: unknown): object {
  return {
    type: writeKind,
    filePath: input.file_path ?? input.notebook_path,
    originalFile: null,
    oldString: input.old_string,
    newString: input.new_string,
    replaceAll: input.replace_all,
  };
}

function undone(result: Record<string, unknown>, after: string): string | undefined {
  const { oldString, newString, replaceAll, structuredPatch } = result;
  if (typeof oldString === 'string' && typeof newString === 'string' && newString && !replaceAll) {
    const parts = after.split(newString);
    if (parts.length === 2) return parts.join(oldString);
  }
  return Array.isArray(structuredPatch) ? unpatched(after, structuredPatch) : undefined;
}

/** A patch is made for display, with two spaces for each tab of indentation. */
const asPatched = (line: string): string =>
  line.replace(/^\t+/, (tabs) => '  '.repeat(tabs.length));
const withTabs = (line: string): string =>
  line.replace(/^( {2})+/, (spaces) => '\t'.repeat(spaces.length / 2));

/** `undefined` unless every hunk fits. */
function unpatched(after: string, hunks: unknown[]): string | undefined {
  const hasTabs = /^\t/m.test(after);
  const lines = after.split('\n');
  const earlier: string[] = [];
  let at = 0;
  for (const hunk of hunks) {
    if (!isRecord(hunk) || typeof hunk.newStart !== 'number' || !Array.isArray(hunk.lines))
      return undefined;
    const start = Math.max(0, hunk.newStart - 1);
    if (start < at) return undefined;
    for (const line of lines.slice(at, start)) earlier.push(line);
    at = start;
    for (const marked of hunk.lines as unknown[]) {
      if (typeof marked !== 'string') return undefined;
      const [mark, text] = [marked.charAt(0), marked.slice(1)];
      if (mark === '-') earlier.push(hasTabs ? withTabs(text) : text);
      if (mark !== ' ' && mark !== '+') continue;
      const line = lines[at++];
      if (line === undefined || asPatched(line) !== text) return undefined;
      if (mark === ' ') earlier.push(line);
    }
  }
  return earlier.concat(lines.slice(at)).join('\n');
}

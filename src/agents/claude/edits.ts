import path from 'node:path';
import { isInside } from '../../workspace/paths';
import { asString, isRecord } from '../json';
import { claudeFolder } from './folder';

export interface EditResult {
  file?: string;
  before?: string | null;
  /** The text before the edit, worked out from the text after it. */
  undo(after: string | undefined): string | undefined;
}

/** Claude Code writes its plans and its memory with the same tools as it does code. */
export function isOwnFile(file: string): boolean {
  return ['plans', 'projects'].some((name) => isInside(path.join(claudeFolder(), name), file));
}

/** Reads a hook's `tool_response`, or a transcript's `toolUseResult`. */
export function editInResult(result: unknown): EditResult | undefined {
  if (!isRecord(result) || !('originalFile' in result || 'original_file' in result))
    return undefined;
  // A transcript has null for the text of a big file too, so only the type says that one is new.
  const before =
    result.type === 'create' ? null : asString(result.originalFile ?? result.original_file);
  return {
    file: asString(result.filePath ?? result.notebook_path),
    before,
    undo: (after) => undone(result, asString(result.content) ?? after),
  };
}

function undone(result: Record<string, unknown>, after: string | undefined): string | undefined {
  const { oldString, newString, replaceAll, structuredPatch } = result;
  if (after === undefined) return undefined;
  if (typeof oldString === 'string' && typeof newString === 'string' && newString && !replaceAll) {
    const parts = after.split(newString);
    if (parts.length === 2) return parts.join(oldString);
  }
  return Array.isArray(structuredPatch) ? unpatched(after, structuredPatch) : undefined;
}

/** `undefined` unless every hunk fits exactly. */
function unpatched(after: string, hunks: unknown[]): string | undefined {
  let lines = after.split('\n');
  for (const hunk of hunks.toReversed()) {
    if (!isRecord(hunk) || typeof hunk.newStart !== 'number' || !Array.isArray(hunk.lines))
      return undefined;
    const marked = hunk.lines.map(String);
    const side = (mark: string): string[] =>
      marked.filter((line) => line[0] === ' ' || line[0] === mark).map((line) => line.slice(1));
    const [start, written] = [Math.max(0, hunk.newStart - 1), side('+')];
    if (written.some((line, index) => lines[start + index] !== line)) return undefined;
    lines = [...lines.slice(0, start), ...side('-'), ...lines.slice(start + written.length)];
  }
  return lines.join('\n');
}

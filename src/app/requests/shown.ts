import fs from 'node:fs';
import type { Asked } from '../../agents/agent';
import { unifiedDiff } from '../../core/diff';
import type { AgentRequest } from '../../core/requests/model';
import { toLf } from '../../core/text/line-ends';
import { absolutePath, displayPath } from '../../workspace/paths';
import { readTextFile } from '../../workspace/text-file';

/** The request as the person sees it: an edit as a diff, where that can be worked out. */
export function shownRequest({ request, rewrite }: Asked, cwd: string): AgentRequest {
  if (request.kind !== 'permission' || request.file === undefined) return request;
  const file = absolutePath(cwd, request.file);
  const named = { ...request, file: displayPath(cwd, file) };
  const before = rewrite && textOf(file);
  const after = before === undefined ? undefined : rewrite?.(before);
  const diff = before === undefined || after === undefined ? '' : unifiedDiff(before, toLf(after));
  return diff ? { ...named, diff, input: undefined } : named;
}

function textOf(file: string): string | undefined {
  try {
    return fs.existsSync(file) ? readTextFile(file, file).text : '';
  } catch {
    return undefined;
  }
}

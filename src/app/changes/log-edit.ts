import type { FileEdit } from '../../agents/agent';
import type { SessionKey } from '../../core/model';
import { EditLog } from '../../store/edit-log';
import { nextTick } from '../../store/ticks';
import { readFile, statFile, type ReadFile } from '../../workspace/file-state';
import { canonicalPath } from '../../workspace/paths';

/**
 * Notes an edit with what the file held. The copy from just before has the file's own bytes; the
 * agent's word afterwards is decoded text, and serves when there was no hook before.
 */
export function logEdit(
  home: string,
  session: SessionKey,
  edit: FileEdit & { type: string },
): void {
  const log = new EditLog(home, session);
  const { call } = edit;
  const file = canonicalPath(edit.file);
  const isDone = edit.type === 'edited';
  const present = isDone ? null : statFile(file);
  const before = isDone
    ? reportedFile(file, log.hasBegun(call, file) ? undefined : edit.before)
    : present && readFile(file, present);
  log.append({ call, file, isDone, at: Date.now(), tick: nextTick(home), before }, before?.bytes);
}

/** The file as an agent says it was. An edit keeps a file's mode, encoding and line ends. */
export function reportedFile(file: string, before: FileEdit['before']): ReadFile | null {
  if (before === null) return null;
  const now = statFile(file);
  const mode = now?.mode === 'executable' ? 'executable' : 'file';
  if (before === undefined) return { mode, unread: 'lost' };
  if (typeof before !== 'string') return { mode, bytes: before };
  const present = (now && readFile(file, now).bytes) ?? Buffer.alloc(0);
  // The agent read a code page as UTF-8, and what it could not read is gone.
  if (before.includes('\ufffd') && !present.includes('\ufffd')) return { mode, unread: 'lost' };
  const encoding = present[0] === 0xff && present[1] === 0xfe ? 'utf16le' : 'utf8';
  const isCrlf = !before.includes('\r') && present.includes(Buffer.from('\r\n', encoding));
  return { mode, bytes: Buffer.from(isCrlf ? before.replaceAll('\n', '\r\n') : before, encoding) };
}

/* OpenCode keeps its sessions in a database, so its plugin writes transcripts for the Agents page. */
import fs from 'node:fs';
import path from 'node:path';
import { asRecord, recordsOf, type JsonRecord } from '../agents/jsonl';
import { copiesFolder } from '../agents/opencode/folder';
import { asString } from '../core/json';
import { truncated } from '../core/text/words';
import { replaceFile } from '../store/files';
import { sessionFileName } from '../store/sessions';

const MOST_OUTPUT = 20_000;
const MOST_REMEMBERED = 1000;

export class Copies {
  /** By message, as a part does not say whose it is. */
  private readonly roles = new Map<unknown, unknown>();
  /** OpenCode tells of a part again at each change. */
  private readonly written = new Set<string>();

  constructor(private readonly home: string) {}

  fileOf(session: string): string {
    const name = sessionFileName({ agent: 'opencode', session });
    return path.join(copiesFolder(this.home), `${name}.jsonl`);
  }

  /** `earlier` are the messages that the session has so far, each as `{ info, parts }`. */
  async begin(session: string, cwd: string, earlier: () => Promise<unknown>): Promise<void> {
    if (fs.existsSync(this.fileOf(session))) return;
    const records = recordsOf(await earlier()).flatMap(({ info, parts }) => {
      const { role, time } = asRecord(info);
      return recordsOf(parts)
        .flatMap((part) => partRecords(part, role))
        .map((record) => ({ ...record, timestamp: asRecord(time).created }));
    });
    replaceFile(this.fileOf(session), linesOf([{ session, cwd }, ...records]));
  }

  /** Only sessions whose copy has begun are copied, which leaves out subagents and Signoff's own runs. */
  onEvent(type: string, fields: JsonRecord): void {
    const [info, part] = [asRecord(fields.info), asRecord(fields.part)];
    if (type === 'session.deleted') fs.rmSync(this.fileOf(String(info.id)), { force: true });
    if (type === 'message.part.updated')
      this.append(part.sessionID, partRecords(part, this.roles.get(part.messageID)));
    if (type !== 'message.updated') return;
    this.roles.set(info.id, info.role);
    forgetOldest(this.roles);
    this.append(info.sessionID, errorRecords(info));
  }

  private append(session: unknown, records: JsonRecord[]): void {
    const nameOf = ({ type, id }: JsonRecord): string => `${String(type)} ${String(id)}`;
    const fresh = records.filter((record) => !this.written.has(nameOf(record)));
    const file = this.fileOf(String(session));
    if (fresh.length === 0 || !fs.existsSync(file)) return;
    fs.appendFileSync(file, linesOf(fresh.map((record) => ({ ...record, timestamp: Date.now() }))));
    for (const record of fresh) this.written.add(nameOf(record));
    forgetOldest(this.written);
  }
}

function forgetOldest<Key>(kept: Set<Key> | Map<Key, unknown>): void {
  for (const key of kept.keys()) {
    if (kept.size <= MOST_REMEMBERED) return;
    kept.delete(key);
  }
}

function linesOf(records: JsonRecord[]): string {
  return records.map((record) => `${JSON.stringify(record)}\n`).join('');
}

function partRecords(part: JsonRecord, role: unknown): JsonRecord[] {
  const { id, type, text, tool, time, synthetic } = part;
  if (type === 'text' && synthetic !== true) {
    if (role === 'user') return [{ type: 'prompt', id, text }];
    return asRecord(time).end === undefined ? [] : [{ type: 'reply', id, text }];
  }
  const { status, input, output, error } = asRecord(part.state);
  if (type !== 'tool' || status === 'pending') return [];
  const use = { type: 'tool', id, tool, input };
  if (status === 'running') return [use];
  const result = truncated(asString(output ?? error) ?? '', MOST_OUTPUT);
  return [use, { type: 'result', id, text: result, isError: status === 'error' }];
}

function errorRecords({ id, error }: JsonRecord): JsonRecord[] {
  const { name, data } = asRecord(error);
  if (name === 'MessageAbortedError') return [{ type: 'stopped', id }];
  return name === undefined ? [] : [{ type: 'notice', id, text: asRecord(data).message ?? name }];
}

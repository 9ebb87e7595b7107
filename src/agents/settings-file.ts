import fs from 'node:fs';
import path from 'node:path';
import * as jsonc from 'jsonc-parser';
import { SignoffError } from '../core/errors';
import { Lines } from '../core/text/lines';
import { hashOf } from '../store/blobs';
import { readIfPresent, readJson, replaceFile } from '../store/files';
import { isRecord } from '../core/json';
import { installsFolder, removeAgentFile, writeAgentFile } from './agent-files';

const MARK = '\ufeff';

/** Another program's JSON settings, changed so that all else in the file stays as it was written. */
export class SettingsFile {
  private readonly original: string | undefined;
  private text: string;

  constructor(readonly file: string) {
    this.original = readIfPresent(file);
    const text = this.original?.replace(MARK, '') ?? '';
    this.text = text.trim() ? text : '{}\n';
    if (/[\0\ufffd]/.test(text)) this.refuse('is not UTF-8 text');
    const errors: jsonc.ParseError[] = [];
    const value: unknown = jsonc.parse(this.text, errors, { allowTrailingComma: true });
    const [error] = errors;
    if (error)
      this.refuse(`is not valid JSON at line ${new Lines(this.text).lineAt(error.offset)}`);
    if (!isRecord(value)) this.refuse('does not hold a JSON object');
  }

  get(at: jsonc.JSONPath): unknown {
    const root = jsonc.parseTree(this.text, [], { allowTrailingComma: true });
    const node = root && jsonc.findNodeAtLocation(root, at);
    return node && jsonc.getNodeValue(node);
  }

  /** An index of -1 appends, and `undefined` removes. */
  set(at: jsonc.JSONPath, value: unknown): void {
    const indent = /^[ \t]+(?=")/m.exec(this.text)?.[0] ?? '  ';
    const formattingOptions = {
      insertSpaces: !indent.startsWith('\t'),
      tabSize: indent.startsWith('\t') ? 4 : indent.length,
      eol: this.text.includes('\r\n') ? '\r\n' : '\n',
    };
    this.text = jsonc.applyEdits(
      this.text,
      jsonc.modify(this.text, at, value, { formattingOptions }),
    );
  }

  refuse(reason: string): never {
    throw new SignoffError(
      'bad-input',
      `${this.file} ${reason}, so it was left alone. Mend it and try again.`,
    );
  }

  /** Writes the changes, if any, and keeps what the file held under `home` for `restore`. */
  save(home: string): boolean {
    const text = this.content();
    if (text === this.original) return false;
    const before = this.receipt(home) ?? { original: this.original };
    replaceFile(this.receiptPath(home), JSON.stringify({ ...before, written: hashOf(text) }), {
      durable: true,
    });
    writeAgentFile(home, this.file, text);
    return true;
  }

  /**
   * Writes the changes, which take out what `save` put in. If nobody else has touched the file and
   * `isClean` holds for what it was before, it gets back its very bytes, or is removed again.
   */
  restore(home: string, isClean: (text: string) => boolean): void {
    const receipt = this.receipt(home);
    if (!receipt || !isClean(receipt.original ?? ''))
      writeAgentFile(home, this.file, this.content());
    else if (receipt.original === undefined) removeAgentFile(this.file);
    else writeAgentFile(home, this.file, receipt.original);
    fs.rmSync(this.receiptPath(home), { force: true });
  }

  private content(): string {
    return (this.original?.startsWith(MARK) ? MARK : '') + this.text;
  }

  /** Only if it is about the file as it is now. */
  private receipt(home: string): { original?: string } | undefined {
    const stored = readJson(this.receiptPath(home));
    if (!isRecord(stored) || stored.written !== hashOf(this.original ?? '')) return undefined;
    return typeof stored.original === 'string' ? { original: stored.original } : {};
  }

  private receiptPath(home: string): string {
    return path.join(installsFolder(home), `${hashOf(this.file)}.json`);
  }
}

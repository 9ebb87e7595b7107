import { readPatch, type DiffSide } from '../../core/pull-requests/patch';
import { DiffText } from '../../core/pull-requests/placing';
import { toLf } from '../../core/text/line-ends';
import { decodeText } from '../../workspace/encoding';
import type { Checkout } from './checkout';
import type { ChangedFile, GitHub } from './github';

/** A pull request's files as they are there: from git if it has them, and otherwise from GitHub. */
export class DiffTexts {
  private readonly texts = new Map<string, string | undefined>();
  private readonly sides = new Map<string, DiffText>();
  private listed?: Promise<Map<string, ChangedFile>>;
  private forkedAt?: Promise<string | undefined>;

  constructor(
    private readonly checkout: Checkout,
    private readonly github: GitHub,
  ) {}

  /** `undefined` if the pull request does not change it. */
  async changedFile(path: string): Promise<ChangedFile | undefined> {
    this.listed ??= this.github
      .files()
      .then((files) => new Map(files.map((file) => [file.filename, file])));
    return (await this.listed).get(path);
  }

  async textAt(commit: string, path: string): Promise<string | undefined> {
    const key = `${commit}:${path}`;
    if (!this.texts.has(key)) {
      const bytes =
        (await this.checkout.bytesAt(commit, path)) ?? (await this.github.bytesAt(commit, path));
      const text = bytes && decodeText(bytes)?.text;
      // GitHub ends no line at a lone CR, so its numbers would not be this text's.
      this.texts.set(key, text === undefined || /\r(?!\n)/.test(text) ? undefined : toLf(text));
    }
    return this.texts.get(key);
  }

  /** The left is the file where the branch left its base, which only git can tell. */
  async textOn(side: DiffSide, path: string): Promise<string | undefined> {
    const { base, pullRequest } = this.github;
    if (side === 'RIGHT') return this.textAt(pullRequest.head, path);
    const commit = await (this.forkedAt ??= this.checkout.mergeBase(base.sha, pullRequest.head));
    const before = (await this.changedFile(path))?.previous_filename ?? path;
    return commit === undefined ? undefined : this.textAt(commit, before);
  }

  async sideOf({ filename, patch, status }: ChangedFile, side: DiffSide): Promise<DiffText> {
    const key = `${side} ${filename}`;
    const isAbsent = status === (side === 'LEFT' ? 'added' : 'removed');
    const text =
      this.sides.get(key) ??
      new DiffText(readPatch(patch ?? ''), side, isAbsent ? '' : await this.textOn(side, filename));
    this.sides.set(key, text);
    return text;
  }
}

import { classifyLink } from '../markdown/links';
import { plainText, type Element, type Node } from '../markdown/tree';
import type { Span } from '../text/span';
import { readFolder, readLines, readPath, type NamedPath } from './paths';
import { CODE_MARK, PATH_MARK } from './sentences';

export interface PlacedPath extends NamedPath {
  span: Span;
  /** Where its mark is in the passage's text. */
  index: number;
}

/** Takes in the signs of URLs, globs and placeholders, so that no part of one passes for a path. */
const WORD =
  /[\w\p{sc=Latin}\p{sc=Cyrillic}\p{sc=Greek}\p{M}.\-/\\@~$%{}<>*[\]:#+=?&…]+(?:[–：]\d+)?/gu;
const MAX_WORD_LENGTH = 400;

/** A paragraph, heading or cell as plain words, with one mark for each path and code span. */
export class Passage {
  text = '';
  readonly paths: PlacedPath[] = [];
  /** Their mark is that of code, so that they do not change what is read of the files around them. */
  readonly folders: PlacedPath[] = [];

  constructor(private readonly source: string) {}

  addNodes(nodes: readonly Node[]): this {
    // Runs are read from the source, where `__init__.py` and `a\_b.py` are still one word.
    let run: Span | undefined;
    const flush = (): void => {
      if (run) this.addProse(run);
      run = undefined;
    };
    for (const node of nodes) {
      if (node.type === 'text' || (node.type === 'element' && this.isInsideWord(node))) {
        if (run?.end !== node.start) flush();
        run = { start: run?.start ?? node.start, end: node.end };
      } else if (node.type === 'element') {
        flush();
        this.addElement(node);
      }
    }
    flush();
    return this;
  }

  /** Text that Markdown has not parsed, in which backticks still mark code. */
  addRaw({ start, end }: Span): this {
    let at = start;
    for (const match of this.source.slice(start, end).matchAll(/`([^`\n]+)`/g)) {
      this.addProse({ start: at, end: start + match.index });
      at = start + match.index + match[0].length;
      this.addCode(match[1] ?? '', { start: start + match.index + 1, end: at - 1 });
    }
    this.addProse({ start: at, end });
    return this;
  }

  private isInsideWord({ tag, start, end }: Element): boolean {
    const isDunder = tag === 'strong' && this.source.startsWith('__', start);
    const isGlob = tag === 'em' && this.source.charAt(start - 1) === '/';
    return isGlob || (isDunder && /^(?:\.\w|\/)/.test(this.source.slice(end, end + 2)));
  }

  private addElement(node: Element): void {
    const { tag, children, attributes } = node;
    if (tag === 'code') {
      const { start } = children[0] ?? node;
      this.addCode(plainText(children), { start, end: (children.at(-1) ?? node).end });
    } else if (tag === 'a') {
      this.addPath(linkedPath(attributes.href ?? '', plainText(children)), node);
    } else if (tag === 'br') {
      this.text += '\n';
    } else if (tag !== 'del' && tag !== 's' && attributes.class !== 'html-comment') {
      this.addNodes(children);
    }
  }

  private addCode(code: string, span: Span): void {
    const named = readPath(code.trim());
    // `src/auth` may be a folder too.
    const isBare = named?.shape === 'doubtful' && /^[^/ ][^ ]*\/[^./ ]+$/.test(named.path);
    this.addFolder(isBare ? named.path : readFolder(code.trim()), span);
    this.addPath(named, span);
  }

  private addFolder(path: string | undefined, span: Span): void {
    if (path !== undefined)
      this.folders.push({ path, shape: 'likely', span, index: this.text.length });
  }

  private addPath(named: NamedPath | undefined, { start, end }: Span): void {
    if (named) this.paths.push({ ...named, span: { start, end }, index: this.text.length });
    this.text += named ? PATH_MARK : CODE_MARK;
  }

  private addProse({ start, end }: Span): void {
    const prose = this.source.slice(start, end).replace(/[^\S\n]/g, ' ');
    let at = 0;
    for (const { 0: whole, index } of prose.matchAll(WORD)) {
      if (whole.length > MAX_WORD_LENGTH) continue;
      const word = whole.replace(/[.:?]+$/, '');
      const named = readPath(word.replaceAll('\\_', '_'));
      const folder = readFolder(word);
      if (folder !== undefined) {
        this.text += prose.slice(at, index).normalize();
        at = index + word.length;
        this.addFolder(folder, { start: start + index, end: start + at });
        this.text += CODE_MARK;
      }
      // Outside code, `and/or` and `e.g` are words, and so may a bare name be.
      if (!named || (named.shape === 'doubtful' && !/\/.*\./.test(named.path))) continue;
      const shape = named.path.includes('/') ? named.shape : 'likely';
      this.text += prose.slice(at, index).normalize();
      at = index + word.length;
      this.addPath({ ...named, shape }, { start: start + index, end: start + at });
    }
    this.text += prose.slice(at).normalize();
  }
}

function linkedPath(href: string, label: string): NamedPath | undefined {
  const target = classifyLink(href);
  const named = target.type === 'file' ? readPath(target.path) : undefined;
  if (target.type !== 'file' || !named) return undefined;
  return {
    ...named,
    lines: readLines(`${target.line} ${target.endLine}`) ?? readPath(label)?.lines,
  };
}

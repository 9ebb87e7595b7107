import type { LineRange } from '../text/lines';
import type { Span } from '../text/span';
import type { Intent } from './labels';
import type { Passage, PlacedPath } from './passage';
import { readLines, type NamedPath } from './paths';
import { PATH_MARK, sentenceIntent } from './sentences';

export interface Mention extends NamedPath, Intent {
  span: Span;
  isDone: boolean;
  isFolder?: boolean;
}

/** What the headings, labels, list items or XML elements around a passage say about it. */
export interface Setting {
  intent?: Intent;
  isDone: boolean;
}

/** How far from a path its verb is looked for. This bounds the work of every pattern. */
const REACH = 160;
const MAX_MENTIONS = 5000;

const LINES_AFTER =
  /^,? ?[(（]?(?:(?:at |on |around )?(?:lines? ~?|L)(\d+(?: ?(?:[-–]|to) ?L?\d+)?)|:(\d+(?:[-–]\d+)?)|第? ?(\d+(?:[-–~〜]\d+)?) ?(?:行目)|第 ?(\d+(?:[-–~]\d+)?) ?行)/i;
const LINES_BEFORE = /\blines? (\d+(?: ?(?:[-–]|to) ?\d+)?) (?:of|in|from) $/i;

/** Adds the passage's files and folders to `mentions`, until that is full. */
export function collectMentions(mentions: Mention[], passage: Passage, setting: Setting): void {
  const { paths, folders } = passage;
  collect(mentions, passage.text, paths, setting, false);
  if (folders.length === 0) return;
  // To each other, folders are paths: "Do not touch `a/` or `b/`".
  const marks = passage.text.split('');
  for (const { index } of folders) marks[index] = PATH_MARK;
  collect(mentions, marks.join(''), folders, setting, true);
}

function collect(
  mentions: Mention[],
  text: string,
  paths: PlacedPath[],
  setting: Setting,
  isFolder: boolean,
): void {
  for (const { index, ...named } of paths) {
    if (mentions.length >= MAX_MENTIONS) return;
    const before = text.slice(Math.max(0, index - REACH), index);
    const after = text.slice(index + 1, index + REACH);
    const intent = sentenceIntent(unwrapped(before), unwrapped(after), setting.intent, isFolder);
    const lines = named.lines ?? linesInWords(before, after);
    mentions.push({ ...named, ...intent, lines, isDone: setting.isDone, isFolder });
  }
}

/** A line that ends in a small letter was most likely wrapped in mid-sentence. */
function unwrapped(text: string): string {
  return text.replace(/(?<=[a-z,])\n *(?![A-Z ])/g, ' ').replace(/[ \t]+/g, ' ');
}

function linesInWords(before: string, after: string): LineRange | undefined {
  const match = LINES_AFTER.exec(after) ?? LINES_BEFORE.exec(before);
  return match ? readLines(match.slice(1).join(' ')) : undefined;
}

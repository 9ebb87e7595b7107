import type { Action, PlanFile } from './result';

/** What a plan says it will do to a file. Only a firm intent can raise a hint. */
export interface Intent {
  action: Action;
  isFirm: boolean;
  role?: PlanFile['role'];
}

export const firm = (action: Action): Intent => ({ action, isFirm: true });
export const loose = (action: Action): Intent => ({ action, isFirm: false });
export const referred = (role: Intent['role']): Intent => ({ ...firm('refer'), role });

const LABEL_WORDS: [Action, RegExp][] = [
  [
    'create',
    /\b(?:create[ds]?|new|add(?:ed)?)\b|创建|新建|新增|添加|新規|作成|追加|新|생성|신규|추가|새/gi,
  ],
  [
    'modify',
    /\b(?:modif(?:y|ied|ications?)|(?:edit|extend)(?:ed)?|(?:update|change)[ds]?|rewrite|refactor)\b|修改|更新|变更|改动|编辑|変更|修正|編集|수정|변경/gi,
  ],
  ['delete', /\b(?:(?:delete|remove)d?|deletions?|removals?)\b|删除|移除|削除|삭제|제거/gi],
  ['refer', /\b(?:read|refer(?:ences?)?|see|verify|review|related)\b|参考|参照|참고|참조/gi],
];
const FILLER =
  /\b(?:files?|paths?|to|be|the|these|following|that|we|i|will|need|or|and|existing|key|critical|main|primary|source|tests?|list|of|step|task|phase|only)\b|文件|ファイル|파일|需要|以下|列表|清单|一覧|対象|する|される|[的要待或和の을를할될]|대상|목록|[^\p{L}]/giu;
const LEFT_ALONE =
  /\b(?:unchanged|untouched|out of scope|non-goals?|(?:not|no|never|don['’]t) (?:to |be )?(?:touch|chang|modif|edit|creat|delet))|不修改|不改|无需|非目标|変更しない|変更なし|対象外|변경 없|수정하지/i;
const LEFT_ALONE_WORDS = new RegExp(
  String.raw`(?:${LEFT_ALONE.source})\p{L}*|\b(?:do|must|should|are|left|what|needed|required)\b`,
  'giu',
);
const REFERENCES =
  /^\W*(?:references?(?: files?| only)?|(?:existing )?(?:patterns?|examples?) to follow|参考(?:文件)?)\W*$/i;
const MAX_LABEL_LENGTH = 120;

/**
 * The intent of a label such as "Files to modify". A title such as "Create the parser" has none:
 * it says nothing about each file that is listed under it.
 */
export function labelIntent(label: string): Intent | undefined {
  if (label.length > MAX_LABEL_LENGTH) return undefined;
  if (LEFT_ALONE.test(label)) {
    // "Do not change the API" is about a part of the files under it.
    const isOfFiles = label.replace(LEFT_ALONE_WORDS, '').replace(FILLER, '') === '';
    return referred(isOfFiles ? 'kept' : undefined);
  }
  if (REFERENCES.test(label)) return referred('reference');
  let rest = label.replace(/(?<=\p{L}\s?)[(（][^)）]*[)）]/gu, ' ');
  const actions: Action[] = [];
  for (const [action, pattern] of LABEL_WORDS) {
    const without = rest.replace(pattern, (word: string, at: number) =>
      // The first character of 更新 (update) changes the meaning of 新 (new).
      word === '新' && rest.charAt(at - 1) === '更' ? word : ' ',
    );
    if (without !== rest) actions.push(action);
    rest = without;
  }
  const [action] = actions;
  if (!action || rest.replace(FILLER, '') !== '') return undefined;
  // "Changes" and "Files changed" are as often said of new files.
  const isVague = /\bchange[ds]\b|变更|改动|変更|변경|\bif\b/i.test(label);
  if (actions.length > 1) return loose('modify');
  return isVague ? loose(action) : firm(action);
}

/** Whether a heading, a cell or a status says that the work is finished. */
export function saysDone(text: string): boolean {
  return /[✅✔☑✓]|\[x\]|(?:^|[([（—–-] ?)(?:done|completed?|已完成|完了|완료)[)\]）]?$/i.test(text);
}

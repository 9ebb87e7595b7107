import { firm, labelIntent, loose, referred, type Intent } from './labels';
import { saysKept, saysReference } from './roles';

/** Stand in for paths and for other code, so that their letters are not read as words. */
export const PATH_MARK = '\ue000';
export const CODE_MARK = '\ue001';

const VERBS = {
  create: 'create|scaffold',
  add: 'add|write|generate|implement|introduce|define|put',
  modify:
    'modify|update|edit|change|extend|refactor|rewrite|fix|patch|adjust|replace|append|insert|register|wire|bump|amend|simplify|revise|touch|document|expose',
  remove: 'delete|remove|drop',
  move: 'move|rename|extract|split',
  refer:
    'see|read|check|run|use|reuse|import|follow|copy|keep|leave|verify|review|call|load|ensure',
} as const;
type VerbKind = keyof typeof VERBS;

/** A verb where an instruction has one, which leaves out "the update" and "users can delete". */
const INSTRUCTION = new RegExp(
  `(?:^[^\\p{L}\ue000]*|[,:(—–→+] ?|- |(?:\\b(?:and|or|then|also|first|finally|now|will|must|should|we|i|not|never|please|needs? to|going to)|['’](?:ll|t|s)) )(?:${Object.entries(
    VERBS,
  )
    .map(([kind, verbs]) => `(?<${kind}>${verbs})`)
    .join('|')})(?= )`,
  'giu',
);
const NEGATION =
  /\b(?:not|never|no need|without|avoid|instead of|rather than)\b|n['’]t\b|不要|不需|无需|不再|不[修改动删创]|禁止/i;
const HEDGE =
  /\b(?:if|unless|optional(?:ly)?|maybe|may|might|could|consider|either|or|e\.g|for example|overwrit\w+|as needed)\b|\?|如果|可选|或|必要|場合|または|필요|또는/i;
const COMPARISON =
  /\b(?:like|see|per|as|following|follows?|based on|via|through|using|uses?|used|similar|same|mirror\w*|match\w*|patterns?|that|which|when|so|defined|described|imports?|references?|links?|point\w*|calls?|reads?|load)\b/i;
/** The paths that come before this one in a list, each perhaps with a remark. */
const EARLIER_PATHS = /(?:\ue000(?: ?[(（][^()（）]*[)）])?(?:[\s,、，/&+和与と]|and\b|or\b)*)+$/;
const LATER_PATHS = /^(?:(?:[\s,、，/&+和与と]|and\b)*\ue000)+/;
const DIRECT_OBJECT =
  /^ (?:(?:the|an?|new|old|existing|empty|unused|obsolete|legacy|both) )*(?:(?:\w+ )?(?:files?|module|script|component|page|helper|class|migration)[:,]? (?:(?:at|called|named) )?)?\(?$/i;
/** In "Add `x.ts` support" the path only describes the object. */
const OBJECT_ENDS =
  /^\s*(?:$|[^\p{L}\s'’]|(?:with|that|which|and|for|to|containing|as|so|file|entirely|since|because|\w+ing)\b)/iu;
const SENTENCE_END = /(?<!\be\.g|\bi\.e)[.!;] |[。；！\n]/;

/**
 * What the words around a path say will happen to it. `inherited` comes from the heading, label or
 * column above, and holds for a path that opens its line.
 */
export function sentenceIntent(
  before: string,
  after: string,
  inherited?: Intent,
  isFolder = false,
): Intent {
  const sentences = before.split(SENTENCE_END);
  const head = (sentences.at(-1) ?? '').trimStart();
  const lead = head.replace(EARLIER_PATHS, '');
  const remark = after.split(SENTENCE_END)[0] ?? '';
  const tail = remark.replace(LATER_PATHS, '');
  const opensLine =
    sentences.length === 1 || /\n *$/.test(before.slice(0, before.length - head.length));

  const intent =
    (saysKept(lead, tail) ? referred('kept') : undefined) ??
    tagIntent(remark) ??
    labelBefore(lead) ??
    (NEGATION.test(lead) ? firm('refer') : undefined) ??
    referenceIntent(lead) ??
    (isFolder ? folderIntent(lead, tail) : undefined) ??
    englishIntent(lead, tail) ??
    eastAsianIntent(lead, tail) ??
    listedIntent(lead, tail, opensLine ? inherited : undefined);
  const isHedged = HEDGE.test(head) || HEDGE.test(remark.slice(0, 40));
  return isHedged ? { ...intent, isFirm: false } : intent;
}

/** Only the last instruction counts: "Following the guide, add a flag to `x.ts`" is an edit. */
function referenceIntent(lead: string): Intent | undefined {
  const verb = [...lead.matchAll(INSTRUCTION)].at(-1);
  return saysReference(lead.slice(verb?.index)) ? referred('reference') : undefined;
}

/** "Add the routes under `api/`", "Under `api/`, add…" and "New code goes in `api/`". */
function folderIntent(lead: string, tail: string): Intent | undefined {
  const [, words] =
    /^(.*?)\b(?:under|in|inside|within|into) (?:the |a new )?(?:folder |directory |package )?$/is.exec(
      lead,
    ) ?? [];
  if (words === undefined) return undefined;
  const verb = [...words.matchAll(INSTRUCTION)].at(-1);
  const isWork = verb
    ? kindOf(verb) !== 'refer' || /^\W*keep\b.*\b(?:changes|work|new)\b/i.test(words)
    : /\b(?:new|changes|work|go(?:es)?|will (?:be|live))\b/i.test(words) ||
      (!/\p{L}/u.test(words) && (/^ ?[:：]/.test(tail) || editThatFollows(tail) !== undefined));
  return isWork ? loose('modify') : undefined;
}

/** "`x.ts` (new)" and "`x.ts` — delete". */
function tagIntent(remark: string): Intent | undefined {
  const [, bracketed, dashed] =
    /^ ?(?:[(（[]([^)）\],，;:—]+)|(?:[:：—–]|--?) ?([^.,，:：(（]+)(?:$|[.,，:：(（]))/.exec(
      remark,
    ) ?? [];
  const tag = bracketed ?? dashed ?? '';
  // "`x.ts`: add tests" adds to the file.
  if (/\btests?\b|^(?:add|追加|添加|추가)\s*$|[\ue000\ue001]/i.test(tag)) return undefined;
  return labelIntent(tag);
}

/** "Modify: `x.ts`" and "[NEW] `x.ts`". */
function labelBefore(lead: string): Intent | undefined {
  const isLabel =
    /(?:[:：\])—–-]|\b(?:NEW|New|Modified)) ?$/.test(lead) && !/[\ue000\ue001]/.test(lead);
  return isLabel ? labelIntent(lead) : undefined;
}

function englishIntent(lead: string, tail: string): Intent | undefined {
  if (/\b(?:an?|in|into|to) new (?:\w+ )?(?:file,? )?(?:at |called |named )?$/i.test(lead)) {
    return OBJECT_ENDS.test(tail) ? firm('create') : loose('create');
  }
  const verb = [...lead.matchAll(INSTRUCTION)].at(-1);
  if (!verb) return /^(?:in|inside|within) $/i.test(lead) ? editThatFollows(tail) : undefined;
  const kind = kindOf(verb);
  const between = lead.slice(verb.index + verb[0].length);
  if (kind === 'refer') return firm('refer');
  if (DIRECT_OBJECT.test(between)) return objectIntent(kind, tail);
  if (kind === 'move' && /^ \ue000 (?:to|→|->) $/.test(between)) return firm('create');

  const place = /\b(to|into|in|inside|within|from|of|at) (?:the )?(?:existing )?(?:file )?$/i;
  const preposition = place.exec(between)?.[1]?.toLowerCase();
  if (
    !preposition ||
    COMPARISON.test(between.replace(/^ (?:\w+ )?(?:import|call)s? (?=from|in)/, ''))
  )
    return firm('refer');
  if (preposition === 'from')
    return firm(kind === 'remove' || kind === 'move' ? 'modify' : 'refer');
  if (preposition === 'at') return loose(kind === 'create' || kind === 'add' ? 'create' : 'refer');
  if (preposition === 'of')
    return loose(kind === 'modify' || kind === 'remove' ? 'modify' : 'refer');
  if (kind === 'create') return loose('create');
  // "Write tests in `x.ts`" and "Move it to `x.ts`" leave open whether the file is there yet.
  const needsFile =
    preposition === 'to'
      ? /(?:add|append)$/i.test(verb[0])
      : kind === 'modify' || kind === 'remove';
  return { action: 'modify', isFirm: needsFile && between.length < 80 };
}

function kindOf(verb: RegExpExecArray): VerbKind {
  return (Object.keys(VERBS) as VerbKind[]).find((kind) => verb.groups?.[kind]) ?? 'refer';
}

function objectIntent(kind: VerbKind, tail: string): Intent {
  if (kind === 'modify') return firm('modify');
  if (kind === 'move') return /^ (?:to|→|->) \ue000/.test(tail) ? firm('delete') : loose('modify');
  // "Add `x.ts` to the ignore list" changes the list.
  if (kind === 'add' && /^ (?:to (?:the\b|[\ue000\ue001])|as\b)/.test(tail)) return firm('refer');
  if (kind === 'remove' && /^ from\b/.test(tail)) return firm('refer');
  const action = kind === 'remove' ? 'delete' : 'create';
  if (OBJECT_ENDS.test(tail)) return firm(action);
  return loose(/^ (?:in|under|inside|from|next|at|by)\b/.test(tail) ? action : 'refer');
}

/** "In `x.ts`, add a flag" and "`x.ts` — add a flag". */
function editThatFollows(tail: string): Intent | undefined {
  const [verb] = tail.matchAll(INSTRUCTION);
  const isEdit = verb && verb.index < 40 && kindOf(verb) !== 'refer' && !NEGATION.test(verb[0]);
  return isEdit ? firm('modify') : undefined;
}

/** Chinese puts the verb before its object; Japanese and Korean put it after a particle. */
function eastAsianIntent(lead: string, tail: string): Intent | undefined {
  const clause = tail.split(/[、，,]/)[0] ?? '';
  if (/しない|せず|不要|하지 (?:않|말|마)/.test(clause)) return firm('refer');
  const verb =
    /(创建|新建|新增|添加|修改|更新|编辑|删除|移除)(?:文件)? ?$/.exec(lead)?.[1] ??
    /^ ?(?:ファイル|파일)?[を을를]? ?(?:新規|새로 )?(作成|追加|修正|更新|変更|編集|削除|생성|추가|수정|변경|삭제)(?:$|[すし하한합 (（.])/.exec(
      clause,
    )?.[1];
  if (verb) {
    const action = labelIntent(verb)?.action ?? 'refer';
    const isPart = /^ ?[中里的内]/.test(tail);
    if (isPart) return firm('modify');
    // The verb may follow a place: "add `x.ts` to the list".
    return /^ ?[到至]/.test(tail) || /(?:[にへ]|から|에|에서) ?$/.test(lead)
      ? loose(action)
      : firm(action);
  }
  const editsPart =
    (/在 ?$/.test(lead) && /添加|新增|增加|修改|更新|删除|移除|实现/.test(clause)) ||
    /^ ?(?:に|から|の|에|의).*(?:追加|追記|修正|更新|変更|削除|추가|수정|변경|삭제|제거)/.test(
      clause,
    );
  return editsPart ? loose('modify') : undefined;
}

/** A path that opens its line, perhaps after a short name such as "Server:". */
function listedIntent(lead: string, tail: string, inherited?: Intent): Intent {
  if (/^(?:[^\p{L}\ue000\ue001]*|(?:files?|path)[:：] ?)$/iu.test(lead)) {
    const isSubject = /^ (?:is|are|has|already|stays|remains)\b/.test(tail);
    if (isSubject || /\b(?:unchanged|no changes?)\b/i.test(tail.slice(0, 30))) return firm('refer');
    return inherited ?? loose(editThatFollows(tail)?.action ?? 'refer');
  }
  return loose(/^[^:：\ue000]{1,30}[:：] ?$/.test(lead) ? (inherited?.action ?? 'refer') : 'refer');
}

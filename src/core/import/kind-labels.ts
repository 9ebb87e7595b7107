import type { ThreadKind } from '../model';

export interface Words {
  kind: ThreadKind;
  text: string;
}

const LABELS: Record<ThreadKind, string> = {
  comment: '',
  replace: '**Replace with:**',
  insert: '**Insert after this:**',
  delete: '**Delete this.**',
  explain: '**Explain:**',
  concern: '**Concern:**',
};

/** For where a remark has no kind but what its text says. */
export function labelled({ kind, text }: Words): string {
  return [LABELS[kind], text].filter(Boolean).join(' ');
}

/** The reverse of `labelled`. */
export function unlabelled(body: string): Words {
  const [kind, label] = Object.entries(LABELS).find(
    ([, each]) => each !== '' && (body === each || body.startsWith(`${each} `)),
  ) ?? ['comment'];
  return { kind: kind as ThreadKind, text: label ? body.slice(label.length + 1) : body };
}

/** A remark whose text has no sure place goes on the whole file, and says what it was about. */
export function withLooseQuote(quote: string, words: Words): Words {
  const isEdit = ['replace', 'insert', 'delete'].includes(words.kind);
  const { kind, text } = isEdit ? { kind: 'comment' as const, text: labelled(words) } : words;
  return { kind, text: quote.trim() ? `On "${quote}":\n${text}` : text };
}

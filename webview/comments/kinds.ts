import type { ThreadKind } from '../../src/core/model';
import type { Mark } from '../document/marks';
import type { IconName } from '../ui/icon';

export const KIND_ICONS: Record<ThreadKind, IconName> = {
  comment: 'comment',
  replace: 'replace',
  insert: 'insert',
  delete: 'strikethrough',
  explain: 'question',
  concern: 'warning',
};

export const KIND_KEYS: Record<ThreadKind, string> = {
  comment: 'c',
  replace: 'r',
  insert: 'i',
  delete: 'd',
  explain: 'e',
  concern: '!',
};

export const KIND_MARKS: Record<ThreadKind, Mark> = {
  comment: 'comment',
  replace: 'change',
  insert: 'insert',
  delete: 'change',
  explain: 'comment',
  concern: 'concern',
};

export const KIND_PROMPTS: Record<ThreadKind, string> = {
  comment: 'What should change?',
  replace: 'The new text',
  insert: 'The text to insert after this',
  delete: 'Why? (optional)',
  explain: 'What is unclear? (optional)',
  concern: 'What could go wrong?',
};

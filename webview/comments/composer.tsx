import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { canSave, isTypedIn, type DraftTarget } from '../../src/core/drafts';
import { kindLabel } from '../../src/core/labels';
import { catchKeyboard, focusDocument } from '../document/picking';
import { rendered } from '../document/scrolling';
import {
  changeDraft,
  discardDraft,
  draftToFocus,
  refocusDraft,
  saveDraft,
  type OpenDraft,
} from '../state/drafts';
import { attempt } from '../state/notices';
import { isCodeFile } from '../state/tabs';
import { Button } from '../ui/button';
import { COMMAND_KEY } from '../ui/keys';
import { Attachments, attachImages, ImagePicker } from './attachments';
import { KIND_PROMPTS } from './kinds';

function wordsFor(target: DraftTarget): { label: string; prompt: string; save: string } {
  if (target.type === 'reply' && target.ruling)
    return target.ruling === 'revised'
      ? { label: 'Revise', prompt: 'What should be done instead?', save: 'Revise' }
      : { label: 'Question', prompt: 'What do you doubt?', save: 'Question' };
  if (target.type === 'reply') return { label: 'Reply', prompt: 'Your reply', save: 'Reply' };
  if (target.type === 'edit') return { label: 'Edit', prompt: '', save: 'Save' };
  return target.file === undefined
    ? { label: 'Comment on the whole review', prompt: 'What should the agent know?', save: 'Add' }
    : {
        label: kindLabel(target.kind, isCodeFile(target.file)),
        prompt: KIND_PROMPTS[target.kind],
        save: 'Add',
      };
}

/** Where the caret was in a box that had the keyboard when it was taken out of the page. */
let interrupted: { id: string; start: number; end: number } | undefined;

/** A comment box. Nothing but Cancel throws its words away, and that can be undone. */
export function Composer({ draft }: { draft: OpenDraft }): VNode {
  const content = draft.content.value;
  const input = useRef<HTMLTextAreaElement>(null);
  const [isSaving, setSaving] = useState(false);
  const { label, prompt, save: saveLabel } = wordsFor(draft.target);

  // A box moves when its text does. The keys that follow must go into it, and not act as shortcuts.
  useLayoutEffect(() => {
    const element = input.current;
    return () => {
      if (!element || document.activeElement !== element || !document.hasFocus()) return;
      interrupted = { id: draft.id, start: element.selectionStart, end: element.selectionEnd };
      queueMicrotask(() => refocusDraft(draft.id));
    };
  }, []);

  const wantsFocus = draftToFocus.value === draft.id;
  useLayoutEffect(() => {
    const element = input.current;
    if (!wantsFocus || !element) return;
    draftToFocus.value = undefined;
    element.focus({ preventScroll: true });
    if (interrupted?.id === draft.id) element.setSelectionRange(interrupted.start, interrupted.end);
    else if (content.text === content.original && draft.target.type === 'thread') element.select();
    interrupted = undefined;
    // By then the card has been given its place.
    requestAnimationFrame(() =>
      requestAnimationFrame(() => element.parentElement?.scrollIntoView({ block: 'nearest' })),
    );
  }, [wantsFocus]);

  const save = (): void => {
    if (isSaving || !canSave(draft.content.value)) return;
    setSaving(true);

    attempt(
      saveDraft(draft)
        .then(rendered)
        .then(catchKeyboard)
        .finally(() => setSaving(false)),
    );
  };
  const cancel = (): void => {
    focusDocument();
    discardDraft(draft);
  };

  const onKeyDown = (event: KeyboardEvent): void => {
    // These keys then belong to the input method.
    if (event.isComposing) return;
    if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) save();
    else if (event.key === 'Escape') (isTypedIn(draft.content.value) ? focusDocument : cancel)();
    else return;
    event.preventDefault();
    event.stopPropagation();
  };
  const onPaste = (event: ClipboardEvent): void => {
    const images = [...(event.clipboardData?.files ?? [])].filter(({ type }) =>
      type.startsWith('image/'),
    );
    attempt(attachImages(draft, images));
  };

  return (
    <div class="composer" onKeyDown={onKeyDown}>
      <textarea
        ref={input}
        aria-label={label}
        placeholder={prompt}
        value={content.text}
        readOnly={isSaving}
        onInput={({ currentTarget }) => changeDraft(draft, { text: currentTarget.value })}
        onPaste={onPaste}
      />
      <Attachments
        images={content.images}
        onRemove={(name) =>
          changeDraft(draft, { images: content.images.filter((image) => image !== name) })
        }
      />
      <div class="composer-actions">
        <span class="touch-only">
          <ImagePicker label="Attach an image" onFiles={(files) => attachImages(draft, files)} />
        </span>
        <span class="muted keys-only">{COMMAND_KEY}+Enter</span>
        <Button onClick={cancel}>Cancel</Button>
        <Button primary disabled={!canSave(content)} onClick={save}>
          {saveLabel}
        </Button>
      </div>
    </div>
  );
}

import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { checkSize } from '../../src/core/limits';
import { changeDraft, type OpenDraft } from '../state/drafts';
import { call } from '../state/host';
import { attempt } from '../state/notices';
import { ToolButton } from '../ui/button';
import { useLoaded } from '../ui/hooks';

function base64Of(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = (): void => resolve((reader.result as string).replace(/^[^,]*,/, ''));
    reader.onerror = (): void =>
      reject(new Error('The pasted image could not be read. Copy it again.'));
    reader.readAsDataURL(file);
  });
}

/** Resolves to the image's name in the store. */
export async function storeImage(file: File): Promise<string> {
  checkSize('image', 'The pasted image', file.size);
  return call('storeImage', { base64: await base64Of(file) });
}

export async function attachImages(draft: OpenDraft, files: File[]): Promise<void> {
  for (const file of files) {
    const name = await storeImage(file);
    changeDraft(draft, { images: [...new Set([...draft.content.value.images, name])] });
  }
}

function Thumbnail({ name }: { name: string }): VNode {
  const { value: url, error } = useLoaded(() => call('readStoredImage', { name }), [name]);
  return url ? <img src={url} alt="Pasted image" /> : <span class="muted">{error}</span>;
}

/** For where there is no pasting, as on a phone. */
export function ImagePicker({
  label,
  onFiles,
}: {
  label: string;
  onFiles: (files: File[]) => Promise<void>;
}): VNode {
  const picker = useRef<HTMLInputElement>(null);
  const take = ({ currentTarget: input }: { currentTarget: HTMLInputElement }): void => {
    attempt(onFiles([...(input.files ?? [])]));
    input.value = '';
  };
  return (
    <>
      <ToolButton icon="fileMedia" label={label} onClick={() => picker.current?.click()} />
      <input ref={picker} type="file" accept="image/*" multiple hidden onChange={take} />
    </>
  );
}

interface AttachmentsProps {
  images: string[];
  onRemove?: (name: string) => void;
}

export function Attachments({ images, onRemove }: AttachmentsProps): VNode | null {
  if (images.length === 0) return null;
  return (
    <div class="attachments">
      {images.map((name) => (
        <div key={name} class="attachment">
          <Thumbnail name={name} />
          {onRemove && (
            <ToolButton icon="close" label="Remove image" onClick={() => onRemove(name)} />
          )}
        </div>
      ))}
    </div>
  );
}

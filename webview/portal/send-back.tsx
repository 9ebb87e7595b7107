import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { hasContent } from '../../src/core/drafts';
import { describeError } from '../../src/core/errors';
import { store, stored } from '../offline/storage';
import { saveAnswers } from '../state/answers';
import { drafts, saveDraft } from '../state/drafts';
import { review } from '../state/review';
import { copy as copyText } from '../ui/clipboard';
import { addStyles, Button, ToolButton } from '../widgets/parts';
import css from './send-back.part.css';
import type { Sharing } from './sharing';

addStyles(css);

const NAME_KEY = 'name';

interface Props {
  sharing: Sharing;
}

/** What there is to send, once it has been made. */
type Made = { link: string; isLong?: boolean } | 'file';

/** In a shared copy this stands in the place of the verdicts. */
export function SendBack({ sharing }: Props): VNode {
  const [isOpen, setOpen] = useState(false);
  const count = review.value.threads
    .flatMap(({ messages }) => messages)
    .filter(({ author }) => author.role === 'person').length;
  return (
    <div class="send-back">
      <span class="muted">
        Shared by {sharing.sender}
        {count === 0 && '. Select text to comment on it.'}
      </span>
      <Button primary onClick={() => setOpen(true)}>
        {count > 0 ? `Send back (${count})` : 'Send back'}
      </Button>
      {isOpen && <Dialog sharing={sharing} onClose={() => setOpen(false)} />}
    </div>
  );
}

function Dialog({ sharing, onClose }: Props & { onClose: () => void }): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const [name, setName] = useState(() => stored(NAME_KEY) ?? '');
  const [made, setMade] = useState<Made>();
  const [problem, setProblem] = useState('');
  const [isBusy, setBusy] = useState(false);
  useLayoutEffect(() => dialog.current?.showModal(), []);

  const run = (make: (signature: string) => Promise<Made>): void => {
    if (!name.trim()) return setProblem('Type your name first.');
    setProblem('');
    setBusy(true);
    make(name.trim())
      .then(setMade, (error: unknown) => setProblem(describeError(error)))
      .finally(() => setBusy(false));
  };
  const finish = (): void =>
    run(async (signature) => {
      await saveAll();
      if (!sharing.saveFile) return sharing.makeLink(signature);
      sharing.saveFile(signature);
      return 'file';
    });
  const upload = (): void => run(async (signature) => ({ link: await sharing.upload(signature) }));
  return (
    <dialog
      ref={dialog}
      class="help"
      aria-label="Send back"
      onClose={onClose}
      // The panel's own keys would act behind it.
      onKeyDown={(event) => event.stopPropagation()}
    >
      <div class="help-heading">
        <h2>Send your comments to {sharing.sender}</h2>
        <ToolButton icon="close" label="Close" onClick={() => dialog.current?.close()} />
      </div>
      <div class="send-back-body">
        {made === undefined && (
          <>
            <label>
              Your name
              <input
                autofocus
                autocomplete="name"
                value={name}
                onInput={({ currentTarget: { value } }) => (setName(value), store(NAME_KEY, value))}
                onKeyDown={({ key, isComposing }) => key === 'Enter' && !isComposing && finish()}
              />
            </label>
            <p class="muted">
              Your comments and answers go back under this name, half-typed ones too. Nothing
              reaches {sharing.sender} until you send the {sharing.saveFile ? 'file' : 'link'}.
            </p>
            <div class="send-back-buttons">
              <Button primary disabled={isBusy} onClick={finish}>
                {sharing.saveFile ? 'Save a copy' : 'Make the link'}
              </Button>
            </div>
          </>
        )}
        {made === 'file' && <p role="status">Saved. Send that file to {sharing.sender}.</p>}
        {typeof made === 'object' && (
          <Link key={made.link} {...made} sharing={sharing} isBusy={isBusy} onUpload={upload} />
        )}
        {problem && <p role="alert">{problem}</p>}
      </div>
    </dialog>
  );
}

interface LinkProps extends Props {
  link: string;
  isLong?: boolean;
  isBusy: boolean;
  onUpload: () => void;
}

function Link({ link, isLong, sharing, isBusy, onUpload }: LinkProps): VNode {
  const box = useRef<HTMLInputElement>(null);
  const [status, setStatus] = useState('');
  const { sender, service } = sharing;
  const select = (): void => {
    box.current?.focus();
    box.current?.setSelectionRange(0, link.length, 'backward');
    box.current?.scrollTo({ left: 0 });
  };
  useLayoutEffect(select, []);
  const copy = async (): Promise<void> => setStatus((await copyText(link)) ? 'Copied.' : '');
  return (
    <>
      <label>
        Your link
        <input ref={box} readOnly value={link} onClick={select} />
      </label>
      <p class="muted">
        {!isLong && `Send it to ${sender}. If you add more later, send a new one.`}
        {isLong && 'It is so long that a chat or mail program may cut it. Send it as a file'}
        {isLong && (service ? `, or upload it to ${service}, encrypted, for a short link.` : '.')}
      </p>
      <div class="send-back-buttons">
        <span role="status">{status}</span>
        {/* Not where the last button was, so that a double click uploads nothing. */}
        {isLong && service && (
          <Button disabled={isBusy} onClick={onUpload}>
            Encrypt and upload
          </Button>
        )}
        {isLong && (
          <Button primary onClick={() => sharing.saveLink(link)}>
            Save as a file
          </Button>
        )}
        <Button primary={!isLong} onClick={() => void copy()}>
          Copy the link
        </Button>
      </div>
    </>
  );
}

/** As with a verdict, what is half typed goes along. */
async function saveAll(): Promise<void> {
  await saveAnswers();
  for (const open of drafts.value) if (hasContent(open.content.value)) await saveDraft(open);
}

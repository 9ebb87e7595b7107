import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { DraftTarget } from '../../src/core/drafts';
import { classifyLink } from '../../src/core/markdown/links';
import { truncated } from '../../src/core/text/words';
import { Banner } from '../shell/banners';
import { addComment } from '../state/drafts';
import { call } from '../state/host';
import { attempt, showToast } from '../state/notices';
import { review } from '../state/review';
import type { FrameLink } from './frame';
import type { FromFrame } from './messages';

const MOST_PROBLEMS = 3;
const MOST_LINK_LENGTH = 160;
/** A page that only reloads is back by then. */
const RETURN_MS = 1500;
const LEFT = 'It tried to go to another address, which is blocked.';

interface Troubles {
  /** Takes any message, and acts on those that are not about feedback. */
  hear: (message: FromFrame, link: FrameLink) => void;
  forget: () => void;
  banners: VNode;
}

/** A frame's errors, dialogs, links and copying. `what` is "page" or "preview", and `about` gets the comment. */
export function useTroubles(
  what: string,
  about: DraftTarget & { type: 'thread' },
  reload: () => void,
): Troubles {
  const [problems, setProblems] = useState<string[]>([]);
  const [href, setHref] = useState<string | undefined>(undefined);
  const gone = useRef<number | undefined>(undefined);
  const add = (text: string): void =>
    setProblems((known) =>
      known.includes(text) || known.length >= MOST_PROBLEMS ? known : [...known, text],
    );
  const forget = (): void => {
    clearTimeout(gone.current);
    setProblems([]);
  };

  const hear = (message: FromFrame, link: FrameLink): void => {
    if (message.type === 'problem') add(message.text);
    else if (message.type === 'loaded') clearTimeout(gone.current);
    else if (message.type === 'left') {
      clearTimeout(gone.current);
      gone.current = setTimeout(() => add(LEFT), RETURN_MS);
    } else if (!link.isInUse) return;
    else if (message.type === 'notice') showToast({ text: `The ${what} says: ${message.text}` });
    else if (message.type === 'link') setHref(message.href);
    else if (message.type === 'copied') attempt(call('copy', { text: message.text }));
  };

  const report = `The ${what} has a problem:\n${problems.join('\n')}`;
  const isReported = review.value.threads.some(
    ({ messages, due }) => due && messages[0]?.text === report,
  );
  const closeLink = (): void => setHref(undefined);
  const open = (): void => {
    closeLink();
    attempt(call('openLink', { file: about.file ?? '', href: href ?? '' }));
  };
  const banners = (
    <div class="troubles" role="status">
      {problems.length > 0 && (
        <Banner
          tone="warning"
          actions={{
            ...(!isReported && { 'Tell the agent': () => attempt(addComment(about, report)) }),
            ...(problems.includes(LEFT) && { Reload: reload }),
            Hide: forget,
          }}
        >
          <strong>The {what} has a problem.</strong> {problems.join('\n')}{' '}
          {isReported && '\nThe agent is told with your verdict.'}
        </Banner>
      )}
      {href !== undefined && (
        <Banner
          tone="info"
          actions={{
            ...(classifyLink(href).type !== 'refused' && { Open: open }),
            Hide: closeLink,
          }}
        >
          The {what} links to {truncated(href, MOST_LINK_LENGTH)}
        </Banner>
      )}
    </div>
  );
  return { hear, forget, banners };
}

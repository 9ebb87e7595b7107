import type { Route } from '../../app/deliver';
import type { FollowedReview } from '../../app/following/followed-review';
import { reviewPage } from '../../app/following/review-page';
import type { HostSession } from '../../core/calls';
import { SignoffError } from '../../core/errors';
import type { EventStream } from './event-stream';
import type { ServerHost } from './host';

function needsEditor(): never {
  throw new SignoffError('usage', 'That needs an editor. Open this review in VS Code.');
}

/** Shows a review in a browser, until the stream ends. */
export function reviewSession(
  host: ServerHost,
  review: FollowedReview,
  stream: EventStream,
): HostSession {
  const copy = (text: string): void => stream.send({ type: 'copy', text });
  const clipboard: Route = {
    name: 'clipboard',
    send(packet) {
      copy(packet);
      return Promise.resolve({ outcome: 'copied', detail: 'the clipboard' });
    },
  };
  return reviewPage(stream, host, review, {
    post: (message) => stream.send(message),
    routes: (choice) => (choice === 'clipboard' ? [clipboard] : host.routes()),
    handlers: {
      // The page does these three itself.
      copy: ({ text }) => copy(text),
      openLink: needsEditor,
      openReview: needsEditor,
      openSource: needsEditor,
      openDiff: needsEditor,
      openChange: needsEditor,
      writeRig: needsEditor,
      async actOnTask({ action }): Promise<void> {
        if (action !== 'copy') needsEditor();
        await (await import('../../app/drafting/hand-over')).copyPlan(review.live, copy);
        review.refresh();
      },
    },
  });
}

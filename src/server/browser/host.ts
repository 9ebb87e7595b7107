import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Route } from '../../app/deliver';
import type { FollowedReview } from '../../app/following/followed-review';
import type { FollowedReviews } from '../../app/following/followed-reviews';
import type { FrontEnd } from '../../app/following/front-end';
import type { Inbox } from '../../app/following/inbox';
import type { AgentTerminals } from '../../app/sessions/terminals';
import type { Store } from '../../store/store';
import type { EventStream } from './event-stream';

/** What a server takes from the process that it runs in: a window of VS Code, or the command. */
export interface ServerHost {
  store: Store;
  /** The folder of the built panel. */
  assets: string;
  frontEnd: FrontEnd;
  inbox: Inbox;
  reviews: FollowedReviews;
  /** For a verdict that no caller takes. None may ask anything at the desk. */
  routes(): Route[];
  mayRunPrograms(): boolean;
  /** For the Agents page: the folders whose own agent settings count, and a window's terminals. */
  projects(): string[];
  terminals?: AgentTerminals;
}

/** One request that has been let in. */
export interface Exchange {
  request: IncomingMessage;
  response: ServerResponse;
  query: URLSearchParams;
  /** Answers with a stream, which ends with the server or the pairing. */
  stream(): EventStream;
}

/** Answers with a stream that follows a review. An unknown review is refused before it begins. */
export function streamOn(
  { reviews }: ServerHost,
  exchange: Exchange,
  id: string,
): { stream: EventStream; review: FollowedReview } {
  const hold = reviews.hold(id);
  try {
    const stream = exchange.stream();
    return { stream, review: stream.own(hold).review };
  } catch (error) {
    hold.dispose();
    throw error;
  }
}

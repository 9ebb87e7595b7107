import { feedbackOf } from '../../core/widgets/feedback';
import { widgetsOf } from '../answers';
import type { LiveReview } from '../live-review';
import { currentPacket } from '../packets';
import { reviewJson } from '../review-json';

/** All that `show --json` has, with the texts, the widgets and the packet. */
export function asJson(live: LiveReview, isStored: boolean): object {
  const documents = live.documents.map(({ file, path, current }) => ({
    path,
    text: current.text,
    widgets: widgetsOf(live, file).map((block) => {
      const { name, title, line, spec, problems, key } = block;
      const answer = live.review.answers.get(key)?.entries ?? new Map();
      return {
        name,
        title,
        line,
        data: spec,
        problems,
        answer: Object.fromEntries(answer) as unknown,
        feedback: feedbackOf(block, answer),
      };
    }),
  }));
  return {
    ...reviewJson(live),
    ...(!isStored && { id: null }),
    documents,
    packet: isStored ? currentPacket(live) : null,
  };
}

import type { Decision } from '../../core/model';
import { listItem } from '../../core/packet';
import { oneLine } from '../../core/text/words';
import { feedbackOf } from '../../core/widgets/feedback';
import { widgetsOf } from '../answers';
import type { LiveReview } from '../live-review';

/**
 * The answers that the approved plan shows as chosen and that went to the planner in earlier rounds.
 * The agent that carries the plan out has had none of those packets.
 */
export function earlierAnswers(live: LiveReview, approval: Decision): string | undefined {
  const { documents, answers } = live.review;
  const file = documents[0]?.file ?? '';
  const sections = widgetsOf(live, file, approval.revisions[file]).flatMap((block) => {
    const sent = answers.get(block.key)?.receipts.findLast(({ round }) => round <= approval.round);
    const points = sent && sent.round < approval.round ? feedbackOf(block, sent.version) : [];
    const heading = `### ${oneLine(block.title ?? block.name)}`;
    return points.length > 0 ? [heading, ...points.map(listItem)].join('\n') : [];
  });
  return sections.length > 0
    ? `## My decisions in earlier rounds\n${sections.join('\n\n')}\n`
    : undefined;
}

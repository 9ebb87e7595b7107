import { labelOf, lensFor, type Lens } from '../../core/critique/lenses';
import { splitIntoParts, type Part } from '../../core/critique/parts';
import { placeFinding, type FindingPlace } from '../../core/critique/placing';
import { listRejected, repeated, type Rejected } from '../../core/critique/repeats';
import {
  critiquePrompt,
  readCritique,
  type CritiqueReply,
  type GivenFinding,
} from '../../core/critique/reply';
import { describeError, SignoffError } from '../../core/errors';
import { SEVERITIES, type ReviewEvent } from '../../core/events';
import type { Critique } from '../../core/model';
import { fenced } from '../../core/packet';
import { toLf } from '../../core/text/line-ends';
import { oneLine, truncated } from '../../core/text/words';
import { checkRoomFor } from '../comments';
import type { LiveReview } from '../live-review';
import { ask, askValid, type Model, type Question } from '../model/model';
import { requestReview } from '../open';
import type { Subject } from './subjects';

/** In characters. A model that is shown more at once finds less in it. */
const MOST_PART = 60_000;
const LEAST_PART = 1000;
/** For the instructions, and for the reply that a retry shows again. */
const PROMPT_ROOM = 2500;
/** The share of a model's input that may go to telling it what was rejected. */
const REJECTED_SHARE = 0.05;

type Found = FindingPlace & { given: GivenFinding };

export interface CritiqueOptions extends Pick<Question, 'cwd' | 'signal' | 'timeoutMs'> {
  /** Absent for the one that suits the files. */
  lens?: Lens;
  /** The window that should show the findings. */
  window?: string;
  onProgress?: (words: string) => void;
}

export interface Critiqued {
  live: LiveReview;
  critique: Critique;
  threads: string[];
  /** Why a part of it was not critiqued. */
  problem?: string;
}

/** Has a model critique something, and stores its findings as threads. It never changes a file. */
export async function critique(
  model: Model,
  subject: Subject,
  options: CritiqueOptions,
): Promise<Critiqued> {
  const {
    lens = lensFor(subject.materials.map(({ file }) => file)),
    onProgress,
    cwd,
    signal,
    timeoutMs,
  } = options;
  const rejected = listRejected(subject.rejected(), model.mostInput * REJECTED_SHARE);
  const room = Math.min(
    MOST_PART,
    Math.floor((model.mostInput - PROMPT_ROOM - rejected.length) * 0.8),
  );
  if (room < LEAST_PART)
    throw new SignoffError(
      'limit',
      `${model.name} takes too little text for a critique. Choose another model.`,
    );
  const parts = splitIntoParts(subject.materials, room);

  const replies: [Part, CritiqueReply][] = [];
  let problem: string | undefined;
  for (const [index, part] of parts.entries()) {
    const which = parts.length > 1 ? `part ${index + 1} of ${parts.length}` : subject.name;
    onProgress?.(`${model.name} is reading ${which}`);
    const prompt = critiquePrompt(part, lens, { index, count: parts.length, rejected });
    const onRetry = (): void => onProgress?.(`Asking ${model.name} again about ${which}`);
    try {
      replies.push([
        part,
        await askValid(model, { prompt, cwd, signal, timeoutMs, onRetry }, readCritique),
      ]);
    } catch (error) {
      // What was paid for is kept.
      if (index === 0) throw error;
      problem = `Only ${index} of ${parts.length} parts were critiqued. ${describeError(error)}`;
      break;
    }
  }

  const assessments = replies.map(([, { assessment }]) => assessment);
  const whole =
    problem === undefined && assessments.length > 1
      ? await merged(model, assessments, { cwd, signal, timeoutMs })
      : undefined;
  // Asked again, as the person may have rejected more while the model was reading.
  const { found, leftOut } = newFindings(replies, subject.rejected());
  const assessment = toLf(
    [whole ?? assessments.join('\n'), problem, leftOut].filter(Boolean).join('\n'),
  );
  const made = {
    lens: lens.lens,
    lensLabel: labelOf(lens),
    subject: subject.name,
    model: model.name,
    assessment,
  };
  const live = subject.review();
  const threads = store(live, made, found);
  // An agent that waits for a verdict on something else is not to get one on this.
  const isWaitedFor = live.store.presence.callerOf(live.review.id) !== undefined;
  if (!isWaitedFor) requestReview(live, { subject: subject.focus, window: options.window });
  return { live, critique: made, threads, problem };
}

function merged(
  model: Model,
  assessments: string[],
  question: Omit<Question, 'prompt'>,
): Promise<string | undefined> {
  const prompt = `These assess the parts of one piece of work. Reply with one assessment of the whole, in at most three plain sentences.\n\n${fenced(assessments.join('\n\n'))}`;
  return ask(model, { ...question, prompt }).then(
    ({ text }) => text.trim(),
    () => undefined,
  );
}

/** The most severe first. `leftOut` names the rejected findings that the model raised again. */
function newFindings(
  replies: [Part, CritiqueReply][],
  rejected: Rejected[],
): { found: Found[]; leftOut?: string } {
  const labels = new Set<string>();
  const found = replies
    .flatMap(([part, { findings }]) =>
      findings.map((given) => ({ given, ...placeFinding(given, part) })),
    )
    .filter(({ given: { quote, comment }, material, span }) => {
      const placed = span && material?.text.slice(span.start, span.end);
      const earlier = repeated({ file: material?.file, quote: placed ?? quote, comment }, rejected);
      if (earlier) labels.add(earlier.label);
      return !earlier;
    })
    .sort((a, b) => SEVERITIES.indexOf(a.given.severity) - SEVERITIES.indexOf(b.given.severity));
  const names = new Intl.ListFormat('en').format(labels);
  return { found, leftOut: names && `Raised again and left out: ${names}, which you rejected.` };
}

/** The findings are numbered on from the review's last. */
function store(live: LiveReview, made: Critique, found: Found[]): string[] {
  const revisions = new Map(
    [...new Set(found.flatMap(({ material }) => material ?? []))].map((material) => [
      material,
      live.store.blobs.putText(material.text),
    ]),
  );
  const ids = found.length > 0 ? live.store.threadIds.claim(live.review.id, found.length) : [];
  live.journal.append((review) => {
    checkRoomFor(review, found.length);
    const earlier = [...review.threads.values()].filter(({ finding }) => finding).length;
    const threads = found.map(
      (
        { given: { type, severity, quote, comment, suggestion }, material, span },
        index,
      ): ReviewEvent => {
        const revision = material && revisions.get(material);
        return {
          type: 'thread-added',
          thread: ids[index] ?? '',
          kind: 'comment',
          author: { role: 'tool', name: made.model },
          file: material?.file,
          anchor: span && revision !== undefined ? { revision, ...span } : undefined,
          finding: {
            label: `C${earlier + index + 1}`,
            lens: made.lens,
            type: truncated(oneLine(type).toLowerCase(), 24),
            severity,
            suggestion: suggestion?.trim() ? toLf(suggestion) : undefined,
            looseQuote: span || !quote.trim() ? undefined : toLf(quote),
          },
          text: toLf(comment),
          images: [],
        };
      },
    );
    return [{ type: 'critique-made', critique: made }, ...threads];
  });
  return ids;
}

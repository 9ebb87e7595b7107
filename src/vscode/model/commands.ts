import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import { saveDraft } from '../../app/comments';
import { critique } from '../../app/critique/critique';
import {
  changesSubject,
  currentChanges,
  lastReplySubject,
  type Subject,
} from '../../app/critique/subjects';
import { hasUnsent, isDue } from '../../app/following/inbox';
import { askNow } from '../../app/following/live-threads';
import { handOverRound, sendFeedback } from '../../app/following/send';
import type { Model } from '../../app/model/model';
import { writeChecklist, writeRig, type Written } from '../../app/model/write';
import type { Lens } from '../../core/critique/lenses';
import { chatRoute } from '../chat/route';
import { idOf, pickReview, type Target } from '../commands/inbox';
import { workspaceUri } from '../editors';
import { folderHere } from '../folders';
import { asPlainLabel, tell, warn } from '../report';
import { requireTrust } from '../watched-review';
import type { CommandName, ModelContext } from './entry';
import { currentModel, pickModel, timeoutMs } from './models';
import { withProgress, type Running } from './progress';
import {
  activePassage,
  exhibitOf,
  openReviewId,
  openReviewOf,
  subjectOf,
  workExhibits,
} from './surroundings';

async function withModel(
  title: string,
  run: (model: Model, running: Running & { timeoutMs: number }) => Promise<void>,
): Promise<void> {
  const model = await currentModel();
  await withProgress(title, (running) => run(model, { ...running, timeoutMs: timeoutMs() }));
}

async function pickSubject(context: ModelContext): Promise<Subject | undefined> {
  const { store } = context;
  const active = activePassage();
  const reviewed = (store.summary(openReviewId(context) ?? '')?.files ?? []).map(workspaceUri);
  const files = [
    ...new Map(
      [...(active ? [active.uri] : []), ...reviewed].map((uri) => [uri.toString(), uri]),
    ).values(),
  ];
  const items: (vscode.QuickPickItem & { subject: () => Subject | Promise<Subject> })[] = [
    ...(active?.range
      ? [{ label: 'The selection', subject: (): Subject => subjectOf(store, active) }]
      : []),
    ...files.map((uri) => ({
      label: asPlainLabel(vscode.workspace.asRelativePath(uri)),
      subject: (): Subject => subjectOf(store, { uri }),
    })),
    {
      label: 'The changes',
      subject: async () => (
        requireTrust(),
        changesSubject(await currentChanges(store, folderHere()))
      ),
    },
    { label: "The agent's last reply", subject: () => lastReplySubject(store, folderHere()) },
  ];
  return (await vscode.window.showQuickPick(items, { title: 'Critique what?' }))?.subject();
}

/** `false` if the person cancels, and `undefined` for the lens that suits the files. */
async function pickLens(): Promise<Lens | undefined | false> {
  const choice = await vscode.window.showQuickPick(
    [
      { label: 'Writing or code', description: "By the file's type", lens: undefined },
      { label: 'Editor', description: 'Order, wording and tone', lens: 'editor' as const },
      {
        label: 'A reader…',
        description: 'From the point of view of someone whom you name',
        lens: 'reader' as const,
      },
      { label: 'One focus…', description: 'Only what you state', lens: 'focus' as const },
    ],
    { title: 'Critique through which lens?' },
  );
  if (!choice) return false;
  const { lens } = choice;
  if (lens !== 'reader' && lens !== 'focus') return lens && { lens };
  const about = await vscode.window.showInputBox({
    title: lens === 'reader' ? 'Who is the reader?' : 'What is the focus?',
    placeHolder:
      lens === 'reader' ? 'An on-call engineer who has not seen this code' : 'Error handling',
    ignoreFocusOut: true,
  });
  return about?.trim() ? { lens, about: about.trim() } : false;
}

async function showWritten({ panels }: ModelContext, { live, shortened }: Written): Promise<void> {
  await panels.show(live.review.id);
  if (shortened.length > 0) warn(`The model saw only the start of: ${shortened.join('; ')}.`);
}

const askFor = (title: string, prompt: string): Thenable<string | undefined> =>
  vscode.window.showInputBox({ title, prompt, ignoreFocusOut: true });

export const COMMANDS: Record<
  CommandName,
  (context: ModelContext, ...args: unknown[]) => Promise<void>
> = {
  async critique(context, target) {
    // First, so that nobody answers two questions only to learn that there is no model.
    await currentModel();
    const active = activePassage();
    const isActive = target instanceof vscode.Uri && target.toString() === active?.uri.toString();
    const subject =
      target instanceof vscode.Uri
        ? subjectOf(context.store, isActive ? active : { uri: target })
        : await pickSubject(context);
    const lens = subject ? await pickLens() : false;
    if (!subject || lens === false) return;
    await withModel('Critique', async (model, running) => {
      const { live, problem } = await critique(model, subject, {
        ...running,
        lens,
        cwd: folderHere(subject.materials[0]?.file),
      });
      await context.panels.show(live.review.id);
      if (problem !== undefined) warn(problem);
    });
  },

  async writeChecklist(context) {
    requireTrust();
    await currentModel();
    const wish = await askFor(
      'Write a checklist',
      'What should it cover? Leave this empty for the changes.',
    );
    if (wish === undefined) return;
    await withModel('Checklist', async (model, running) =>
      showWritten(
        context,
        await writeChecklist(context.store, model, {
          ...running,
          wish,
          cwd: folderHere(),
          exhibits: await workExhibits(context),
        }),
      ),
    );
  },

  async writeRig(context) {
    await currentModel();
    const passage = activePassage();
    const wish = await askFor(
      'Write a rig',
      `What should it tune?${passage ? ` The model is shown ${passage.range ? 'your selection' : 'this file'}.` : ''}`,
    );
    if (wish === undefined) return;
    const exhibits = passage ? [exhibitOf(context.store, passage)] : [];
    await withModel('Rig', async (model, running) =>
      showWritten(
        context,
        await writeRig(context.store, model, { ...running, wish, cwd: folderHere(), exhibits }),
      ),
    );
  },

  /** The question and its answer are a thread on the whole review. */
  async ask(context) {
    await currentModel();
    const live = await openReviewOf(context);
    const text = await askFor('Ask about the review', 'The answer comes in the panel.');
    if (!text?.trim()) return;
    saveDraft(live, {
      id: randomUUID(),
      target: { type: 'thread', kind: 'explain' },
      text,
      original: '',
      images: [],
      updatedAt: Date.now(),
    });
    const asked = [...live.review.threads.values()].findLast(
      ({ messages }) => messages[0].text === text,
    );
    await context.panels.show(live.review.id);
    if (asked) askNow(context.reviews, live.review.id, asked.id);
  },

  async status({ inbox, panels }) {
    const id = await pickReview(
      inbox.ownItems().filter((item) => isDue(item) || panels.isOpen(item.id)),
      'What is waiting',
      'Nothing is waiting or unsent.',
    );
    if (id !== undefined) await panels.show(id);
  },

  chooseModel: pickModel,

  /** The chat's own button names a round after the review. */
  async sendToChat({ inbox, reviews }, target, round) {
    const items = inbox.items().filter((item) => hasUnsent(item) || item.unconfirmed);
    const id =
      idOf(target as Target) ??
      (await pickReview(items, 'Send feedback to chat', 'Nothing is unsent.'));
    if (id === undefined) return;
    const route = chatRoute({ isChosen: true });
    await reviews.use(id, async (review) => {
      const words =
        typeof round === 'number'
          ? await handOverRound(review, round, route)
          : (await sendFeedback(review, { routes: [route], isChosen: true }))?.words;
      if (words !== undefined) tell(words);
    });
  },
};

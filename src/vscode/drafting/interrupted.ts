import { takeInterrupted } from '../../app/drafting/status';
import { truncated } from '../../core/text/words';
import { THIS_FRONT_END } from '../front-end';
import type { ModelContext } from '../model/entry';
import { warn } from '../report';

const MAX_TASK_LENGTH = 80;

/** Before its first plan a task has no panel that could say that it stopped. */
export async function offerInterrupted(context: ModelContext): Promise<void> {
  const offers = takeInterrupted(context.store, THIS_FRONT_END.folders())
    .filter(({ folder }) => !context.panels.isOpen(folder.id))
    .map(async ({ folder, task }) => {
      const words = `Drafting stopped before it was done: “${truncated(task, MAX_TASK_LENGTH)}”. Any finished drafts are kept.`;
      if (!(await warn(words, 'Continue'))) return;
      await (await import('./commands')).actOnTask(context, folder.id, { action: 'continue' });
    });
  await Promise.all(offers);
}

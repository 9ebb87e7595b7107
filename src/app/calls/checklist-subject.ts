import { isMarkdownPath } from '../../core/markdown/title';
import { withoutControls } from '../../core/text/words';
import { canonicalPath } from '../../workspace/paths';
import { encodingNotice, readTextFile } from '../../workspace/text-file';
import { workplaceOf } from '../changes/folders';
import { openCheckedChanges, openChecklist, openPlanChecklist } from '../checklist/open-checklist';
import { checklistFromPlan, checklistIn } from '../checklist/source';
import { LiveReview } from '../live-review';
import { heldBy, openOwnReview, standingFor } from '../submissions';
import type { Caller } from './caller';
import type { Opened } from './subjects';

/** From a file, which is JSON or a plan, or from JSON that has no file. */
export async function openedChecklist(
  from: Caller,
  given: { name: string } | { json: string },
): Promise<Opened> {
  const { store, cwd } = from;
  const [place, caller] = [workplaceOf(store, cwd), from.requester];
  const file = 'name' in given ? canonicalPath(given.name, cwd) : undefined;
  const name = 'name' in given ? given.name : 'The input';
  const { text, guessedEncoding } =
    'json' in given
      ? { text: given.json, guessedEncoding: undefined }
      : readTextFile(file ?? name, name);

  let live: LiveReview;
  if (file !== undefined && isMarkdownPath(file)) {
    // First, so that a plan with no checks leaves no review behind.
    checklistFromPlan(file, text, place.root);
    live = openPlanChecklist(openOwnReview(store, [file], cwd, caller).live, file, {
      place,
      caller,
    });
  } else {
    if (guessedEncoding) from.warn(withoutControls(encodingNotice(name, guessedEncoding)));
    const checklist = checklistIn(text, name, { ...place, cwd }, from.warn);
    live = await openChecklist(store, { checklist, file, place, caller });
  }
  const submitted = heldBy(live.review, 'checklist');
  const standing = standingFor(live, caller, 'checklist');
  if (standing.length === 0) live = await openCheckedChanges(live, place, caller);
  return { live, subject: 'checklist', submitted, standing };
}

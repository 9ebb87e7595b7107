import { callingSession } from '../../app/changes/caller';
import { workplaceOf } from '../../app/changes/folders';
import {
  openCheckedChanges,
  openChecklist,
  openPlanChecklist,
} from '../../app/checklist/open-checklist';
import { checklistFromPlan, checklistIn } from '../../app/checklist/source';
import type { LiveReview } from '../../app/live-review';
import { openReview, standingDecisions } from '../../app/open';
import { isMarkdownPath } from '../../core/markdown/title';
import { canonicalPath } from '../../workspace/paths';
import { ancestorPids } from '../../workspace/processes';
import { readTextFile } from '../../workspace/text-file';
import type { Command, ExitCode } from '../command';
import { readDocument } from '../input';
import { askAndWait, ASK_OPTIONS, waitOptions } from '../waiting';

export const checklist: Command = {
  name: 'checklist',
  usage: '<file or ->',
  arity: [1, 1],
  summary: 'Have a QA checklist gone through in VS Code, wait and print the results.',
  details: `It takes JSON, of which only the title and each check are needed:
  {"title", "summary", "pr": {"number", "url", "title", "branch", "provider"},
   "fileDiffs": {path: hunks or {"hunks", "lines", "status": "new" or "modified"}},
   "items": [{"id", "category", "check", "description", "steps": [], "reason",
              "files": [], "diffMap": {path: hunks}, "critical"}]}
A Markdown file is a plan, whose task list and verification section become the checks.
The same file, or on stdin the same title, goes on in the same review. A pass then stands
unless the check's words or files have changed.`,
  options: ASK_OPTIONS,

  async run(invocation): Promise<ExitCode> {
    const { store, args } = invocation;
    const options = waitOptions('checklist', invocation);
    const [name = '-', cwd] = [args[0], process.cwd()];
    const file = name === '-' ? undefined : canonicalPath(name, cwd);
    const place = workplaceOf(store, cwd);
    const caller = callingSession(store, ancestorPids());

    let live: LiveReview;
    if (file !== undefined && isMarkdownPath(file)) {
      // First, so that a plan with no checks leaves no review behind.
      checklistFromPlan(file, readTextFile(file, name).text, place.root);
      live = openPlanChecklist(openReview(store, [file], cwd), file);
    } else {
      const given = checklistIn(readDocument(name), file ? name : 'The input', { ...place, cwd });
      live = await openChecklist(store, { checklist: given, file, place, caller });
    }
    const standing = standingDecisions(live, 'checklist');
    if (standing.length === 0) live = await openCheckedChanges(live, place, caller);
    return askAndWait({ live, standing }, 'checklist', invocation, options);
  },
};

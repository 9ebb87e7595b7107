import { commandCaller } from '../../app/calls/caller';
import { openedChecklist } from '../../app/calls/checklist-subject';
import type { Command, ExitCode } from '../command';
import { readDocument } from '../input';
import { warn } from '../streams';
import { askAndPrint, ASK_OPTIONS, waitOptions } from '../waiting';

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
    const options = waitOptions('checklist', invocation);
    const [name = '-'] = invocation.args;
    const caller = commandCaller(invocation.store, warn);
    const given = name === '-' ? { json: readDocument(name) } : { name };
    return askAndPrint(caller, await openedChecklist(caller, given), options);
  },
};

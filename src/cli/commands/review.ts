import { commandCaller, type Caller } from '../../app/calls/caller';
import { openedChanges, openedDocuments, type Opened } from '../../app/calls/subjects';
import { workspaceRoot } from '../../app/open';
import { revisionOfText, slugOf, writeScratch } from '../../app/scratch';
import { SCOPES } from '../../core/events';
import { findPageTitle, findTitle } from '../../core/markdown/title';
import type { Scope } from '../../core/model';
import { canonicalPath } from '../../workspace/paths';
import { usageError, type Command, type ExitCode, type Invocation } from '../command';
import { readDocument } from '../input';
import { warn } from '../streams';
import { ASK_OPTIONS, askAndPrint, waitOptions } from '../waiting';

export const review: Command = {
  name: 'review',
  usage: '<file>... | - | --changes',
  arity: [0, Infinity],
  summary: 'Open a review in VS Code, wait for the verdict and print the feedback.',
  details: `A file that was reviewed before goes on in the same review, with its threads, unless that is
another agent session's.
An HTML file is shown as a page, in a sandbox. With -, a page or Markdown is read from stdin, and
goes on in the review of the same title.
--changes shows what changed since the last round, else what the tracked agent session changed,
else all that is uncommitted.`,
  options: {
    changes: { help: 'Review changed files instead of documents.' },
    base: { value: 'REF', help: 'With --changes: all of this branch since it left REF.' },
    scope: { value: 'SCOPE', help: `With --changes: one of ${SCOPES.join(', ')}.` },
    ...ASK_OPTIONS,
  },

  async run(invocation): Promise<ExitCode> {
    const options = waitOptions('review', invocation);
    const caller = commandCaller(invocation.store, warn);
    const opened = invocation.flag('changes')
      ? await openedChanges(caller, wantedChanges(invocation))
      : openedFiles(invocation, caller);
    return askAndPrint(caller, opened, options);
  },
};

/** The file that stands for what is on stdin. */
function pipedFile({ store, cwd, requester }: Caller, text: string): string {
  const isPage =
    /^\s*</.test(text) &&
    (/<(!doctype|html|head|body|script|style|form)\b/i.test(text) || !/^#{1,6} /m.test(text));
  const title = (isPage ? findPageTitle(text) : findTitle(text)) ?? '';
  const key = [workspaceRoot(store, cwd), requester.session ?? '', title];
  return writeScratch(
    store,
    key,
    `${slugOf(title, isPage ? 'page' : 'document')}.${isPage ? 'html' : 'md'}`,
    text,
  );
}

function openedFiles({ args: names, flag }: Invocation, caller: Caller): Opened {
  const misplaced = ['base', 'scope'].find(flag);
  if (misplaced) throw usageError('review', `--${misplaced} goes with --changes.`);
  if (names.length === 0)
    throw usageError('review', '`signoff review` needs <file>, or --changes.');
  if (!names.includes('-')) return openedDocuments(caller, names);
  const text = readDocument('-');
  const file = canonicalPath(pipedFile(caller, text));
  const files = names.map((name) => (name === '-' ? file : name));
  return openedDocuments(caller, files, { [file]: revisionOfText(text) });
}

function wantedChanges({ args, value }: Invocation): { scope?: Scope; base?: string } {
  const [base, named] = [value('base'), value('scope')];
  const scope = SCOPES.find((known) => known === named);
  if (args.length > 0)
    throw usageError('review', `--changes takes no files, but "${args[0]}" was given.`);
  if (named !== undefined && !scope)
    throw usageError('review', `There is no scope "${named}". Use one of ${SCOPES.join(', ')}.`);
  if (base !== undefined && (scope ?? 'branch') !== 'branch')
    throw usageError('review', '--base goes only with the scope "branch".');
  return { scope, base };
}

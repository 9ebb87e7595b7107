import { importComments, importedSentence, readImportFile } from '../../app/import/import';
import { requestReview, windowFor } from '../../app/open';
import { hostsFrom } from '../../app/share/hosts';
import { currentRound } from '../../core/model';
import { linkIn } from '../../core/share/link';
import { EXIT, printJson, printText, type ExitCode, type Invocation } from '../command';
import { confirm } from '../confirm';
import { readDocument } from '../input';

function sourceOf(given: string): { text: string; name: string } {
  if (given === '-') return { text: readDocument(given), name: 'The input' };
  return linkIn(given)
    ? { text: given, name: 'The link' }
    : { text: readImportFile(given), name: given };
}

export async function runImport({ store, args, flag, value }: Invocation): Promise<ExitCode> {
  const imported = await importComments(store, {
    ...sourceOf(args[0] ?? ''),
    cwd: process.cwd(),
    into: value('into'),
    pasteService: hostsFrom({ pasteService: value('paste-service') }).pasteService,
    mayFetchFrom: async (service) =>
      flag('yes') ||
      (await confirm(`The link's review is stored on ${service}. Fetch it?`)) === true,
  });
  const { live, comments, answers } = imported;
  const { id, focus } = live.review;
  const isNews = comments + answers > 0;
  const window = windowFor(store, live.review.root);
  if (isNews && window !== undefined && !store.presence.callerOf(id))
    requestReview(live, { window, subject: focus });
  if (flag('json')) printJson({ id, round: currentRound(live.review).round, comments, answers });
  else printText(`${importedSentence(imported)} Run \`signoff show ${id}\` for the review.`);
  return EXIT.done;
}

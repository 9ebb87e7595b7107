import fs from 'node:fs';
import path from 'node:path';
import { exportReview, FORMATS, isFormat, writeExport } from '../../app/export/export';
import { importCopy, readCopy, readPage } from '../../app/export/import';
import { installedAssets } from '../../app/launcher';
import { requestReview, windowFor } from '../../app/open';
import { currentRound } from '../../core/model';
import { countOf } from '../../core/text/words';
import {
  EXIT,
  JSON_OPTION,
  printJson,
  printText,
  usageError,
  type Command,
  type ExitCode,
} from '../command';
import { warnOfNotices } from '../notices';
import { print } from '../streams';

const NAMES = Object.keys(FORMATS).join(', ');

export const exportCommand: Command = {
  name: 'export',
  usage: '<id or file>',
  arity: [1, 1],
  summary: 'Write a review, or a document with its widgets, as one file.',
  details: Object.entries(FORMATS)
    .map(([name, { says }]) => `${name}: ${says}.`)
    .join('\n'),
  options: {
    format: { value: 'FORMAT', help: `One of ${NAMES}. By default what --out ends in, or html.` },
    out: { value: 'FILE', help: 'Write to this file instead of stdout.' },
  },

  async run({ store, args: [target = ''], value }): Promise<ExitCode> {
    const out = value('out');
    const implied = Object.entries(FORMATS).find(([, { extension }]) =>
      out?.toLowerCase().endsWith(`.${extension}`),
    )?.[0];
    const format = value('format')?.toLowerCase() ?? implied ?? 'html';
    if (!isFormat(format))
      throw usageError('export', `There is no format "${format}". Use one of ${NAMES}.`);
    const beside = path.join(__dirname, 'webview');
    const assets = fs.existsSync(beside) ? beside : installedAssets(__dirname);
    const { live, text } = await exportReview(store, {
      target,
      cwd: process.cwd(),
      format,
      assets,
    });
    warnOfNotices(live);
    if (out !== undefined && out !== '-') writeExport(live, out, text);
    else (process.stdout.isTTY ? printText : print)(text);
    return EXIT.done;
  },
};

export const importCommand: Command = {
  name: 'import',
  usage: '<file>',
  arity: [1, 1],
  summary: 'Take the comments and answers from a saved copy of an exported page.',
  details: 'They join the review that the page came from, or else one of the same documents.',
  options: { json: JSON_OPTION },

  run({ store, args: [name = ''], flag }): ExitCode {
    const { live, comments, answers } = importCopy(
      store,
      readCopy(readPage(name), name),
      process.cwd(),
    );
    const { id, focus } = live.review;
    const isNews = comments + answers > 0;
    const window = windowFor(store, live.review.root);
    if (isNews && window !== undefined && !store.presence.callerOf(id))
      requestReview(live, { window, subject: focus });
    if (flag('json')) printJson({ id, round: currentRound(live.review).round, comments, answers });
    else if (isNews)
      printText(
        `Added ${countOf(comments, 'comment')} and ${countOf(answers, 'answer')} to review ${id}. Run \`signoff feedback ${id}\` to read them.`,
      );
    else
      printText(
        `Nothing in ${name} is new to review ${id}. If you expected something, use "Save a copy" in the page and import that file.`,
      );
    return EXIT.done;
  },
};

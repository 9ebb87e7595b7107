import { exportReview, FORMATS, isFormat, writeExport } from '../../app/export/export';
import { panelAssets } from '../assets';
import { EXIT, JSON_OPTION, usageError, type Command, type ExitCode } from '../command';
import { warnOfNotices } from '../notices';
import { print } from '../streams';
import { PASTE_SERVICE_OPTION } from './share';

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
    const { live, text } = await exportReview(store, {
      target,
      cwd: process.cwd(),
      format,
      assets: panelAssets(),
    });
    warnOfNotices(live);
    if (out !== undefined && out !== '-') writeExport(live, out, text);
    else print(text);
    return EXIT.done;
  },
};

export const importCommand: Command = {
  name: 'import',
  usage: '<file or link>',
  arity: [1, 1],
  summary: "Take the comments from a colleague's link, a saved page, Plannotator or crit.",
  details: `They join the review that they came from, or else one of the same documents. Nothing is added twice.
A link that is too long for an argument can be in a file, or on stdin with "-".`,
  options: {
    into: {
      value: 'ID',
      help: "The review, or the file, that Plannotator's or crit's comments are for.",
    },
    'paste-service': PASTE_SERVICE_OPTION,
    yes: { help: 'Fetch from the paste service that the link names, without asking.' },
    json: JSON_OPTION,
  },
  run: async (invocation) => (await import('../share/import')).runImport(invocation),
};

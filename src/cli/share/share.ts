import fs from 'node:fs';
import { writeExport } from '../../app/export/export';
import { hostsFrom, type Hosts } from '../../app/share/hosts';
import { writePortal } from '../../app/share/portal';
import { portalWarning, Share, UPLOAD_TERMS } from '../../app/share/share';
import { SignoffError } from '../../core/errors';
import { LONGEST_LINK } from '../../core/share/link';
import { panelAssets } from '../assets';
import { EXIT, printJson, printText, usageError, type ExitCode, type Invocation } from '../command';
import { confirm } from '../confirm';
import { warnOfNotices } from '../notices';
import { print, warn } from '../streams';
import { listUploads, unpublishNamed } from './uploads';

const MODES = ['short', 'long', 'out', 'list', 'unpublish', 'write-portal'];

export async function runShare(invocation: Invocation): Promise<ExitCode> {
  const { store, args, flag, value } = invocation;
  const [mode, another] = MODES.filter(flag);
  if (another) throw usageError('share', `--${mode} and --${another} do not go together.`);
  const hosts = hostsFrom({ portal: value('portal'), pasteService: value('paste-service') });
  const [[target], folder] = [args, value('write-portal')];
  if (folder !== undefined) {
    writePortal(folder, panelAssets(), hosts.pasteService);
    if (flag('json')) printJson({ folder });
    else
      printText(`Wrote the portal to ${folder}. Host it, and set SIGNOFF_PORTAL to its address.`);
  } else if (mode === 'list') listUploads(store, flag('json'));
  else if (target === undefined) throw usageError('share', '`signoff share` needs <id or file>.');
  else if (mode === 'unpublish') await unpublishNamed(store, target, flag('json'));
  else {
    const share = await Share.of(store, { target, cwd: process.cwd(), name: value('name') });
    warnOfNotices(share.live);
    await handOut(share, hosts, invocation);
  }
  return EXIT.done;
}

async function handOut(share: Share, hosts: Hosts, invocation: Invocation): Promise<void> {
  const { flag, value } = invocation;
  const [{ portal, pasteService }, out] = [hosts, value('out')];
  if (out !== undefined) return writePage(share, out, invocation);
  if (portal === undefined) {
    const next = 'For a link, give --portal or --paste-service.';
    return offerPage(share, invocation, 'No portal is set, and there is no default host.', next);
  }
  if (!share.fitsLink) return offerPage(share, invocation, 'The review is too large for any link.');
  const link = await share.link(portal);
  if (flag('long') || (link.length <= LONGEST_LINK && !flag('short')))
    return printLink(share, invocation, { link }, portalWarning(portal, false));

  const length = `The link would be ${link.length} characters long`;
  if (pasteService === undefined) {
    if (flag('short')) throw usageError('share', '--short needs --paste-service.');
    const next = 'For a link, give --paste-service, or --long.';
    return offerPage(share, invocation, `${length}, and no paste service is set.`, next);
  }
  const question = `${length}. Encrypt "${share.title}" and upload it to ${pasteService}? ${UPLOAD_TERMS}`;
  if (!flag('yes') && !(await confirm(question))) {
    throw new SignoffError(
      'conflict',
      `Nothing was uploaded, as that needs your consent. ${length}: add --yes to store the review encrypted on ${pasteService}, or use --long or --out FILE.`,
    );
  }
  const { link: short, published } = await share.upload(portal, pasteService);
  const expires = published.expires && new Date(published.expires).toISOString();
  printLink(
    share,
    invocation,
    { link: short, paste: published.id, expires },
    portalWarning(portal, true),
  );
  if (published.secret !== undefined && !flag('json'))
    warn(
      `It is stored until ${new Date(published.expires ?? 0).toLocaleString()}. \`signoff share --unpublish ${published.id}\` takes it down.`,
    );
}

function printLink(
  { live }: Share,
  { flag }: Invocation,
  result: { link: string } & Record<string, unknown>,
  warning: string | undefined,
): void {
  if (flag('json')) printJson({ id: live.review.id, ...result });
  else print(result.link);
  if (warning) warn(warning);
}

async function offerPage(
  share: Share,
  invocation: Invocation,
  cause: string,
  next = '',
): Promise<void> {
  const { fileName } = share;
  const verb = fs.existsSync(fileName) ? 'Replace' : 'Write';
  if (await confirm(`${cause} ${verb} ${fileName}, one self-contained HTML file to send instead?`))
    return writePage(share, fileName, invocation);
  throw new SignoffError(
    'not-found',
    `${cause} Add \`--out ${fileName}\` for one self-contained HTML file to send. ${next}`.trim(),
  );
}

function writePage(share: Share, file: string, { flag }: Invocation): void {
  const page = share.page(panelAssets());
  if (file === '-') return print(page);
  writeExport(share.live, file, page);
  if (flag('json')) printJson({ id: share.live.review.id, file });
  else printText(`Wrote ${file}. Send it, and run \`signoff import\` on the copy that comes back.`);
}

import fs from 'node:fs';
import { authorName } from '../../core/share/names';
import { UNNAMED_SENDER } from '../../core/share/shared-copy';
import { hasGit, lookUp } from '../../workspace/git';

/** What others see the person's comments under: the name that their commits have. */
export async function senderName(root: string, mayRunGit: boolean): Promise<string> {
  const canAsk = mayRunGit && hasGit() && fs.existsSync(root);
  return authorName(canAsk ? await lookUp(root, ['config', 'user.name']) : '', UNNAMED_SENDER);
}

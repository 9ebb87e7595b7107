import { expect, it } from 'vitest';
import { addChecklist } from '../../../src/app/checklist/open-checklist';
import { bareCheck } from '../../../src/core/checklist/model';
import { markChecks } from '../../support/checklists';
import { featureBranch, said, useForge } from '../../support/forge';
import { until } from '../../support/until';
import { useSharedVsCode } from './shared';

const shared = useSharedVsCode();

/** The preview that is in sight and shows `text`. */
const preview = (text) => shared.window.frameWith('body:has(#post)', text);

const toast = (text) => shared.page.locator('.notification-toast', { hasText: text }).waitFor();

it('pulls, posts what is ticked in a preview, and approves on a tick', async () => {
  const { sandbox, window } = shared;
  const forge = await useForge(featureBranch(sandbox));
  const { github } = forge;
  forge.install(sandbox, 'gh');
  github.comment('colleague', { path: 'session.ts', line: 3, body: 'Is the token logged?' });

  await window.command('Signoff: Pull comments from the pull request');
  const panel = await window.verdicts();
  await panel.root.getByText('Is the token logged?').first().waitFor();
  const [{ id: review }] = sandbox.store.list();
  const input = JSON.stringify([
    { file: 'session.ts', line: 26, text: 'Too <b>long</b>' },
    { file: 'session.ts', line: 15, text: 'Only for me' },
  ]);
  await sandbox.run(['comment', '--review', review, '--batch', '-'], { input });

  await window.command('Signoff: Push comments to the pull request…');
  let page = await preview('Too <b>long</b>');
  await page.getByRole('checkbox', { name: 'session.ts:15' }).uncheck();
  await sandbox.run(['comment', '--review', review, 'session.ts:2', 'Unseen so far']);
  await page.getByRole('button', { name: 'Post 1 of 2' }).click();
  // The new page can be read while the old one is still on top, where a click would land on Cancel.
  await until('the old preview to go', () => page.isDetached());
  page = await preview('has changed since that preview');
  expect(forge.writes).toEqual([]);
  await page.getByRole('button', { name: 'Post 2 of 3' }).click();
  await toast('Posted 2 messages');
  expect(github.comments[1]).toMatchObject({ line: 26, body: expect.stringContaining('<b>long') });
  expect(github.reviews.map(said)).toEqual(['Comments from a review in Signoff.']);

  const checklist = { title: 'Sessions', fileDiffs: [], items: [bareCheck('cookie')] };
  const live = addChecklist(sandbox.store, review, sandbox.workspace, checklist, { key: 'QA' });
  markChecks(live, { cookie: 'passed' });
  await window.command('Signoff: Post checklist results to the pull request…');
  page = await preview('1 passed.');
  await page.getByRole('checkbox', { name: 'Approve pull request #7', checked: false }).check();
  await page.getByRole('button', { name: 'Post and approve' }).click();
  await toast('you have approved it');
  expect([github.notes.length, github.reviews[1].state]).toEqual([1, 'APPROVED']);

  await window.command('Signoff: Close the list of changes');
  await window.command('Notifications: Clear All Notifications');
});

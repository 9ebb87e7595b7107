import { expect, it } from 'vitest';
import { askForReview, HookedSession, remark, useProject } from '../support/changes';
import { eventually } from '../support/eventually';
import { Panel } from '../support/panel';
import { numbered } from '../support/repository';
import { serve } from '../support/serving';
import { usePage } from '../support/use-page';

const { newPage } = usePage();

it("applies once and undoably, and warns before a revert takes another session's work", async () => {
  const old = numbered('a');
  const mine = old.replace('a line 2', 'save()');
  const both = mine.replace('a line 8', 'theirs()');
  const { sandbox } = useProject({ 'a.ts': old });
  await new HookedSession(sandbox).write('a.ts', mine);
  await new HookedSession(sandbox, 'session-2').write('a.ts', both);
  const live = await askForReview(sandbox, { caller: 'session-1' });
  remark(live, sandbox.path('a.ts'), 'save()\nlog()', { on: 'save()', kind: 'replace' });
  const page = await newPage();
  await page.goto(`${(await serve(sandbox)).url}&review=${live.review.id}`);
  const panel = new Panel(page);
  const inToast = (name) => page.locator('.toast').getByRole('button', { name });

  await panel.button('Apply').dblclick();
  await inToast('Undo').waitFor();
  expect(sandbox.read('a.ts')).toBe(both.replace('save()', 'save()\nlog()'));
  await inToast('Undo').click();
  await page.getByText('is a suggestion again').waitFor();
  expect(sandbox.read('a.ts')).toBe(both);

  await panel.button('Revert the file').click();
  await page.getByText('also takes back the work of another session').waitFor();
  expect(sandbox.read('a.ts')).toBe(both);
  await inToast('Revert anyway').click();
  await eventually(() => sandbox.read('a.ts')).toBe(old);
});

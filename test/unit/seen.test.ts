import { expect, it } from 'vitest';
import { changesView } from '../../src/app/changes/view';
import { requireSeen } from '../../src/app/seen';
import { askForReview, rowsNow, useProject } from '../support/changes';

it('refuses an approval of changes only if a later request has files that were not shown', async () => {
  const { sandbox, repository } = useProject({ 'a.ts': 'one\n' });
  repository.write({ 'a.ts': 'two\n' });
  const live = await askForReview(sandbox);
  const revisions = changesView(live).files.map(({ version }) => version);
  const give = (verdict, requestedAt) => () =>
    requireSeen(live, { round: 1, verdict, seen: { revisions, requestedAt } });

  expect(give('approved', 0)).not.toThrow();
  repository.write({ 'a.ts': 'three\n' });
  await rowsNow(live);
  expect(give('approved', 0)).toThrow('has changed since you saw it');
  expect(give('changes-requested', 0)).not.toThrow();
  expect(give('approved', live.review.request.at)).not.toThrow();
});

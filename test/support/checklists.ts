import { saveAnswer } from '../../src/app/answers';
import { workplaceOf } from '../../src/app/changes/folders';
import { openCheckedChanges, openChecklist } from '../../src/app/checklist/open-checklist';
import { checklistIn } from '../../src/app/checklist/source';
import { requestReview } from '../../src/app/open';
import { CHECKLIST_KEY } from '../../src/core/checklist/keys';

export const PNG = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8BQDwAEhQGAhKmMIQAAAABJRU5ErkJggg==',
  'base64',
);

const numbered = (changed = []) =>
  Array.from({ length: 60 }, (_, at) => `line ${at}${changed.includes(at) ? '!' : ''}\n`).join('');

export const BEFORE = { 'src/reset.ts': numbered(), 'src/mail.ts': numbered(), 'README.md': 'A\n' };
/** Three hunks, two hunks, a new file, and one that no check names. */
export const AFTER = {
  'src/reset.ts': numbered([2, 4, 25, 50]),
  'src/mail.ts': numbered([5, 40]),
  'src/form.ts': 'export const form = 1;\n'.repeat(30),
  'README.md': 'B\n',
};

export const QA = {
  title: 'Password reset',
  summary: 'Adds reset links by mail. Start the app with `npm run dev`.',
  pr: { number: 12, url: 'https://example.test/pull/12', title: 'Reset by mail', branch: 'reset' },
  items: [
    {
      id: 'once',
      category: 'Security',
      check: 'A reset link works only once',
      description: 'In development, mail is printed to the **log**.',
      steps: ['Ask for a link at `/reset`', 'Open it and set a password', 'Open it again'],
      reason: 'The token is deleted in another transaction.',
      diffMap: { 'src/reset.ts': 2 },
      critical: true,
    },
    { id: 'mail', category: 'Mail', check: 'The mail names the account', files: ['src/mail.ts'] },
    {
      id: 'expiry',
      category: 'Security',
      check: 'An expired link offers a new one',
      steps: ['Wait an hour', 'Open the link'],
      diffMap: { 'src/reset.ts': [2] },
    },
    { id: 'form', category: 'Form', check: 'The form fits a phone', files: ['src/form.ts'] },
  ],
};

/** What `signoff checklist -` does. */
export async function sendChecklist({ store, workspace }, given = QA, caller = undefined) {
  const place = workplaceOf(store, workspace);
  const checklist = checklistIn(JSON.stringify(given), 'It', { ...place, cwd: workspace });
  const opened = await openChecklist(store, { checklist, place, caller });
  const live = await openCheckedChanges(opened, place, caller);
  requestReview(live, { subject: 'checklist', requester: { name: 'Agent', pids: [], ...caller } });
  return live;
}

/** By id: a result, or a whole entry. */
export function markChecks(live, marks) {
  live.refresh();
  const entries = Object.entries(marks).map(([id, mark]) => [
    id,
    typeof mark === 'string' ? { choice: mark } : mark,
  ]);
  saveAnswer(live, { key: CHECKLIST_KEY, revision: live.review.checklist.revision, entries });
}

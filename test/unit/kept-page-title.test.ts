import { expect, it } from 'vitest';
import { openReview } from '../../src/app/open';
import { keepPage } from '../../src/app/pages/keep';
import { useSandbox } from '../support/use-sandbox';

it.each([
  ['<p>Hello</p>', 'login.html'],
  ['<title>Sign in</title>', 'Sign in'],
])('names the review of a kept page %s by what it is now', (html, title) => {
  const sandbox = useSandbox({ 'login-temp.html': html });
  const { store, workspace } = sandbox;
  const { id } = openReview(store, ['login-temp.html'], workspace).review;
  keepPage(store, sandbox.path('login-temp.html'), { tellsAgent: false });
  expect(store.summary(id).title).toBe(title);
});

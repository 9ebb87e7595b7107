import { setTimeout as sleep } from 'node:timers/promises';
import { planPayload } from '../support/claude-payloads';
import { commentsOn, planOf } from './plans';
import { baseline, interleaved, ratioRow } from './report';

const ROUNDS = 11;
/** A hook that waits keeps its compiled code after five seconds, which the rounds do not give it. */
const FIRST_READING_MS = 6000;

/** A review of 5,000 lines with 500 comments, that no panel has shown yet. */
export async function largeReview(sandbox, name, above = '') {
  const text = above + planOf(name, 5000);
  const file = sandbox.write(name, text);
  const { review } = await sandbox.json(['comment', name, 'On the whole file.']);
  const input = JSON.stringify(commentsOn(name, text, 499));
  await sandbox.json(['comment', '--review', review, '--batch', '-'], { input });
  return file;
}

/** Every round opens a file of its own, so that nothing about it is in memory yet. */
export async function openingRows({ sandbox, execute, timeToFirstScreen, timeToApp, launcher }) {
  const usual = (name) => sandbox.write(name, planOf(name, 500));
  const byCommand = (command, file?) => timeToFirstScreen(() => execute(command, file));
  const byHook = (file) => {
    const input = planPayload(sandbox, file, { session_id: file });
    return timeToFirstScreen(() => {
      sandbox.start(['hook', 'claude'], { command: launcher, input });
      return Date.now();
    });
  };
  await byHook(usual('first.md'));
  await sleep(FIRST_READING_MS);
  const ms = await interleaved(ROUNDS, {
    empty: () => byCommand('bench.emptyWebview'),
    preview: (round) => byCommand('markdown.showPreview', usual(`preview-${round}.md`)),
    command: (round) => byCommand('signoff.reviewPlan', usual(`command-${round}.md`)),
    hook: (round) => byHook(usual(`hook-${round}.md`)),
    ready: (round) => timeToApp(() => execute('signoff.reviewPlan', usual(`ready-${round}.md`))),
    async largeReady(round) {
      const file = await largeReview(sandbox, `large-ready-${round}.md`);
      return timeToApp(() => execute('signoff.reviewPlan', file));
    },
    large: async (round) =>
      byCommand('signoff.reviewPlan', await largeReview(sandbox, `large-${round}.md`)),
    largeHook: async (round) => byHook(await largeReview(sandbox, `large-hook-${round}.md`)),
  });
  const [empty, preview] = [
    ['empty', ms.empty],
    ['preview', ms.preview],
  ];
  return [
    baseline('An empty webview', ms.empty),
    baseline("VS Code's Markdown preview, 500 lines", ms.preview),
    ratioRow('Command to first screen, 500 lines', ms.command, empty, 1.5),
    ratioRow('Hook to first screen, 500 lines', ms.hook, empty, 1.5),
    ratioRow('The slower of the two', Math.max(ms.command, ms.hook), preview, 1),
    ratioRow('Command, 5,000 lines and 500 comments', ms.large, empty, 2),
    ratioRow('Hook, 5,000 lines and 500 comments', ms.largeHook, empty, 2),
    baseline('Command to ready for comments, 500 lines', ms.ready),
    baseline('The same, 5,000 lines and 500 comments', ms.largeReady),
  ];
}

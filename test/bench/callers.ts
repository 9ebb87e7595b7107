import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { claudePayload } from '../support/claude-payloads';
import { numbered } from '../support/repository';
import { largeReview } from './opening';
import { planOf } from './plans';
import { baseline, interleaved, limitRow, ratioRow } from './report';

export async function hookRows({ sandbox, clear, timeToExit, launcher, node }) {
  await clear();
  const input = claudePayload(sandbox, 'UserPromptSubmit', { prompt: 'Go on.' });
  const permission = claudePayload(sandbox, 'PermissionRequest', {
    tool_name: 'Bash',
    tool_input: { command: 'ls' },
  });
  // A new text each time, as a copy that the store already has costs less.
  const edit = (event, lines) => (round) => {
    const text = `${numbered('code', lines)}${event} ${round}\n`;
    const fields = {
      tool_name: 'Edit',
      tool_use_id: `call-${lines}-${round}`,
      tool_input: { file_path: sandbox.write('../edited.ts', text) },
      tool_response: event === 'PostToolUse' ? { originalFile: text } : undefined,
    };
    return timeToExit(launcher, ['hook', 'claude'], claudePayload(sandbox, event, fields));
  };
  const ms = await interleaved(101, {
    node: () => timeToExit(node, ['-e', '0']),
    hook: () => timeToExit(launcher, ['hook', 'claude'], input),
    permission: () => timeToExit(launcher, ['hook', 'claude'], permission),
    before: edit('PreToolUse', 500),
    after: edit('PostToolUse', 500),
    largeBefore: edit('PreToolUse', 5000),
    largeAfter: edit('PostToolUse', 5000),
  });
  return [
    baseline('`node -e 0`', ms.node),
    ratioRow('A hook event that needs no person', ms.hook, ['node', ms.node], 1.3),
    ratioRow('A permission that is left to the agent', ms.permission, ['node', ms.node], 1.3),
    ratioRow(
      'The slower hook around an edit, 500 lines',
      Math.max(ms.before, ms.after),
      ['node', ms.node],
      1.3,
    ),
    ratioRow(
      'The same, 5,000 lines',
      Math.max(ms.largeBefore, ms.largeAfter),
      ['node', ms.node],
      1.3,
    ),
  ];
}

export async function verdictRows({ sandbox, window, clear, timeToExit, launcher, node }) {
  const verdictOn = (size, write) => async (round) => {
    const name = `verdict-${size}-${round}.md`;
    await clear();
    await write(name);
    const { child } = await sandbox.startWaiting(['review', name], { command: launcher });
    const panel = await window.panel(name);
    await panel.root.locator('article[aria-busy="false"]').waitFor();
    await panel.say('Comment', 'every row', 'Why all of them?');
    await sleep(1000);
    const exited = once(child, 'exit').then(() => Date.now());
    // Clicked from inside, a moment later, so that the driver's own work is not in the figure.
    const clickedAt = await panel.button(/^Request changes/).evaluate(async (button) => {
      await new Promise((resolve) => setTimeout(resolve, 200));
      const now = Date.now();
      button.click();
      await new Promise((resolve) => setTimeout(resolve, 300));
      return now;
    });
    return (await exited) - clickedAt;
  };
  const ms = await interleaved(9, {
    node: () => timeToExit(node, ['-e', '0']),
    usual: verdictOn('usual', (name) => sandbox.write(name, planOf(name, 500))),
    large: verdictOn('large', (name) => largeReview(sandbox, name)),
  });
  return [
    limitRow(
      "Verdict click to the caller's exit",
      ms.usual,
      'ms',
      50,
      `, ${(ms.usual / ms.node).toFixed(2)}× node`,
    ),
    ratioRow('The same, 5,000 lines and 500 comments', ms.large, ['that', ms.usual], 12),
  ];
}

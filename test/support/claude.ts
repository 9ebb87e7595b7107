import fs from 'node:fs';
import path from 'node:path';
import { installClaude } from '../../scripts/tools/claude';

const KEY = 'dummy-key-for-a-scripted-model';

/** Puts the project's own Claude Code in a sandbox, past its first-run dialogs and with no way out. */
export function addClaude(sandbox) {
  const folder = path.join(sandbox.home, '.claude');
  fs.symlinkSync(path.join(installClaude(), 'claude'), path.join(sandbox.bin, 'claude'));
  Object.assign(sandbox.env, {
    CLAUDE_CONFIG_DIR: folder,
    ANTHROPIC_API_KEY: KEY,
    CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC: '1',
    CLAUDE_CODE_IDE_SKIP_AUTO_INSTALL: '1',
    DISABLE_AUTOUPDATER: '1',
    DISABLE_TELEMETRY: '1',
  });
  const state = {
    hasCompletedOnboarding: true,
    theme: 'dark',
    customApiKeyResponses: { approved: [KEY.slice(-20)], rejected: [] },
    projects: { [sandbox.workspace]: { hasTrustDialogAccepted: true } },
  };
  sandbox.write(path.join(folder, '.claude.json'), JSON.stringify(state));
}

/** By its path, so that no shell's PATH can lead to another. */
export const claudeCommand = (sandbox, model, args) =>
  `ANTHROPIC_BASE_URL=${model.url} ${path.join(sandbox.bin, 'claude')} ${args}`;

/** The steps of writing a plan, to the file that Claude Code tells the model of, and proposing it. */
export const propose = (content) => [
  (request) => ({
    tool: 'Write',
    input: { file_path: /\/[\w./-]+\/plans\/[\w-]+\.md/.exec(request)[0], content },
  }),
  { tool: 'ExitPlanMode' },
];

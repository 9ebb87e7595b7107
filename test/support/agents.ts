import fs from 'node:fs';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { AGENT_INSTALLERS } from '../../scripts/tools/agents';
import { shellWord } from '../../src/workspace/shell';
import { startScriptedModel } from './scripted-model';

/** Puts the project's own copy of an agent on the sandbox's PATH. */
export function linkAgent(sandbox, id) {
  const command = AGENT_INSTALLERS[id]().map(shellWord).join(' ');
  fs.writeFileSync(path.join(sandbox.bin, id), `#!/bin/sh\nexec ${command} "$@"\n`, {
    mode: 0o755,
  });
}

/** A scripted model that lasts for the current test. */
export async function useModel(steps) {
  const model = await startScriptedModel(steps);
  onTestFinished(() => model.stop());
  return model;
}

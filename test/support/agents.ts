import fs from 'node:fs';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { AGENT_INSTALLERS } from '../../scripts/tools/agents';
import { shellWord } from '../../src/workspace/shell';
import { addClaude } from './claude';
import { startScriptedModel } from './scripted-model';

/** Puts the project's own copy of an agent on the sandbox's PATH. */
function linkAgent(sandbox, id) {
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

/** Puts an agent in a sandbox, past its first-run dialogs and with no model but the scripted one. */
export const ADD_AGENT = {
  claude(sandbox, model) {
    addClaude(sandbox);
    sandbox.env.ANTHROPIC_BASE_URL = model.url;
  },
  codex(sandbox, model) {
    linkAgent(sandbox, 'codex');
    // Codex puts none of its helpers in a home that is within the temporary folder.
    const TMPDIR = path.dirname(sandbox.write('../tmp/.keep', ''));
    Object.assign(sandbox.env, { TMPDIR, SCRIPTED_KEY: 'dummy' });
    sandbox.write(
      '../home/.codex/config.toml',
      `model = "gpt-6.3-astra"
model_provider = "scripted"
check_for_update_on_startup = false
analytics.enabled = false
features = { daemon_auto_start = false, daemon_updates = false, plugins = false }

[model_providers.scripted]
name = "Scripted"
base_url = "${model.url}/v1"
wire_api = "responses"
env_key = "SCRIPTED_KEY"

[projects."${sandbox.workspace}"]
trust_level = "trusted"
`,
    );
  },
  gemini(sandbox, model) {
    linkAgent(sandbox, 'gemini');
    Object.assign(sandbox.env, {
      GEMINI_API_KEY: 'dummy',
      GOOGLE_GEMINI_BASE_URL: model.url,
      GEMINI_MODEL: 'gemini-2.5-pro',
      GEMINI_CLI_NO_RELAUNCH: 'true',
    });
    const settings = {
      security: { auth: { selectedType: 'gemini-api-key' } },
      privacy: { usageStatisticsEnabled: false },
      telemetry: { enabled: false },
      general: { enableAutoUpdate: false, enableAutoUpdateNotification: false },
      tools: { useRipgrep: false },
    };
    sandbox.write('../home/.gemini/settings.json', JSON.stringify(settings));
    const trusted = { [sandbox.workspace]: 'TRUST_FOLDER' };
    sandbox.write('../home/.gemini/trustedFolders.json', JSON.stringify(trusted));
  },
  copilot(sandbox, model) {
    linkAgent(sandbox, 'copilot');
    Object.assign(sandbox.env, {
      COPILOT_OFFLINE: 'true',
      COPILOT_AUTO_UPDATE: 'false',
      COPILOT_PROVIDER_BASE_URL: `${model.url}/v1`,
      COPILOT_PROVIDER_API_KEY: 'dummy',
      COPILOT_MODEL: 'scripted',
    });
    const config = { trustedFolders: [sandbox.workspace] };
    sandbox.write('../home/.copilot/config.json', JSON.stringify(config));
  },
  opencode(sandbox, model) {
    linkAgent(sandbox, 'opencode');
    for (const part of ['AUTOUPDATE', 'MODELS_FETCH', 'DEFAULT_PLUGINS', 'LSP_DOWNLOAD'])
      sandbox.env[`OPENCODE_DISABLE_${part}`] = '1';
    sandbox.env.npm_config_offline = 'true';
    const options = { baseURL: `${model.url}/v1`, apiKey: 'dummy' };
    const config = {
      model: 'scripted/m',
      share: 'disabled',
      enabled_providers: ['scripted'],
      provider: { scripted: { npm: '@ai-sdk/openai-compatible', options, models: { m: {} } } },
    };
    sandbox.write('../home/.config/opencode/opencode.json', JSON.stringify(config));
  },
  pi(sandbox, model) {
    linkAgent(sandbox, 'pi');
    Object.assign(sandbox.env, { PI_OFFLINE: '1', PI_TELEMETRY: '0' });
    const api = { baseUrl: `${model.url}/v1`, api: 'openai-completions', apiKey: 'dummy' };
    const providers = { scripted: { ...api, models: [{ id: 'm' }] } };
    sandbox.write('../home/.pi/agent/models.json', JSON.stringify({ providers }));
  },
};

import os from 'node:os';
import path from 'node:path';

/** Each of these moves a program's files out of the home folder. */
const MOVES_FILES =
  /^(CLAUDE_CONFIG_DIR|CODEX_HOME|COPILOT_HOME|GEMINI_CLI_HOME|PI_CODING_AGENT_DIR|XDG_[A-Z]+_HOME)$/;

/** An environment in which "Connect an agent" writes under `root`, and not to the person's real settings. */
export function throwawayEnvironment(
  root: string,
  real: NodeJS.ProcessEnv,
): NodeJS.ProcessEnv & { HOME: string; SIGNOFF_HOME: string } {
  const home = path.join(root, 'home');
  return {
    // X11 would look for its key in the new home.
    XAUTHORITY: path.join(os.homedir(), '.Xauthority'),
    ...Object.fromEntries(Object.entries(real).filter(([name]) => !MOVES_FILES.test(name))),
    HOME: home,
    USERPROFILE: home,
    SIGNOFF_HOME: path.join(root, 'store'),
  };
}

import { programName } from '../workspace/processes';

/** Agents that run in a terminal, whether or not Signoff has hooks for them. */
const AGENT_COMMANDS = new Map([
  ['claude', 'Claude Code'],
  ['claude-code', 'Claude Code'],
  ['codex', 'Codex'],
  ['gemini', 'Gemini CLI'],
  ['gemini-cli', 'Gemini CLI'],
  ['copilot', 'Copilot CLI'],
  ['opencode', 'OpenCode'],
  ['pi', 'pi'],
  ['cursor-agent', 'Cursor'],
]);

/** Words that come before the program's own name: runners, options and `NAME=value`. */
const PREAMBLE = /^(node|bun|deno|npx|bunx|pnpm|npm|yarn|dlx|exec|env|command|&)$/;

/** The name of the agent that a command line starts. */
export function agentStartedBy(words: readonly string[]): string | undefined {
  const program = words
    .filter((word) => !/^-|^\w+=/.test(word))
    .map((word) => programName(word).replace(/@[^@]*$/, ''))
    .find((name) => !PREAMBLE.test(name));
  return AGENT_COMMANDS.get(program ?? '');
}

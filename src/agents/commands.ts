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

/** How each agent starts a session with a first prompt, which follows as the last argument. */
export const AGENT_STARTERS: { name: string; command: [string, ...string[]] }[] = [
  { name: 'Claude Code', command: ['claude'] },
  { name: 'Codex', command: ['codex'] },
  { name: 'Gemini CLI', command: ['gemini', '--prompt-interactive'] },
  { name: 'Copilot CLI', command: ['copilot', '--interactive'] },
  { name: 'OpenCode', command: ['opencode', '--prompt'] },
  { name: 'pi', command: ['pi'] },
  { name: 'Cursor', command: ['cursor-agent'] },
];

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

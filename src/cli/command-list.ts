import { SignoffError } from '../core/errors';
import type { Command } from './command';

/** In the order of the help. A run loads only its own command. */
const COMMANDS: Record<string, () => Promise<Command>> = {
  review: async () => (await import('./commands/review')).review,
  checklist: async () => (await import('./commands/checklist')).checklist,
  wait: async () => (await import('./commands/wait')).wait,
  feedback: async () => (await import('./commands/feedback')).feedback,
  list: async () => (await import('./commands/list')).list,
  show: async () => (await import('./commands/show')).show,
  comment: async () => (await import('./commands/comment')).comment,
  reply: async () => (await import('./commands/reply')).reply,
  page: async () => (await import('./commands/page')).page,
  critique: async () => (await import('./commands/critique')).critique,
  discover: async () => (await import('./commands/discover')).discover,
  plan: async () => (await import('./commands/plan')).plan,
  lint: async () => (await import('./commands/lint')).lint,
  schema: async () => (await import('./commands/lint')).schema,
  detect: async () => (await import('./commands/detect')).detect,
  export: async () => (await import('./commands/export')).exportCommand,
  import: async () => (await import('./commands/export')).importCommand,
  serve: async () => (await import('./commands/serve')).serve,
  share: async () => (await import('./commands/share')).share,
  'paste-service': async () => (await import('./commands/share')).pasteService,
  pr: async () => (await import('./commands/pr')).pr,
  hook: async () => (await import('./commands/setup')).hook,
  mcp: async () => (await import('./commands/mcp')).mcp,
  install: async () => (await import('./commands/setup')).install,
  uninstall: async () => (await import('./commands/setup')).uninstall,
  doctor: async () => (await import('./commands/setup')).doctor,
  prune: async () => (await import('./commands/prune')).pruneCommand,
};

export function allCommands(): Promise<Command[]> {
  return Promise.all(Object.keys(COMMANDS).map(commandNamed));
}

export function commandNamed(name: string): Promise<Command> {
  const load = Object.hasOwn(COMMANDS, name) ? COMMANDS[name] : undefined;
  if (load) return load();
  throw new SignoffError(
    'usage',
    `There is no command "${name}". Run \`signoff --help\` for the list.`,
  );
}

import { parseArgs } from 'node:util';
import { SignoffError } from '../core/errors';
import { printableJson } from '../core/json';
import { withoutControls } from '../core/text/words';
import type { Store } from '../store/store';
import { print, warn } from './streams';

export const EXIT = { done: 0, failed: 1, usage: 2, noVerdict: 3 } as const;
export type ExitCode = (typeof EXIT)[keyof typeof EXIT];

export interface Option {
  /** The name of its value in the help, such as "ID". A flag has none. */
  value?: string;
  /** Its value has commas between items, and it can be given several times. */
  isList?: boolean;
  help: string;
}

export interface Invocation {
  store: Store;
  args: string[];
  flag: (name: string) => boolean;
  value: (name: string) => string | undefined;
}

export interface Command {
  name: string;
  /** Its arguments, as the help shows them. */
  usage: string;
  /** The fewest and the most arguments. */
  arity: [number, number];
  summary: string;
  details?: string;
  options: Record<string, Option>;
  run(invocation: Invocation): ExitCode | Promise<ExitCode>;
}

export const JSON_OPTION: Option = { help: 'Print JSON.' };

export function usageError(command: string, problem: string): SignoffError {
  return new SignoffError('usage', `${problem} Run \`signoff ${command} --help\` for the usage.`);
}

export function printJson(value: unknown): void {
  print(printableJson(value));
}

/** For output that holds text from documents or comments, which must not drive a terminal. */
export function printText(text: string): void {
  print(withoutControls(text));
}

export function showProgress(words: string): void {
  warn(withoutControls(`${words}…`));
}

/** The items of an option's value, which has commas between them. One in a glob's braces is its own. */
export function listIn(value: string | undefined): string[] {
  const items = value?.match(/(?:\{[^{}]*\}|[^,])+/g) ?? [];
  return items.map((item) => item.trim()).filter(Boolean);
}

/** `undefined` if the arguments ask for help. */
export function parseInvocation(
  command: Command,
  argv: string[],
): Omit<Invocation, 'store'> | undefined {
  const options = Object.fromEntries(
    Object.entries(command.options).map(([name, { value }]) => [
      name,
      { type: value ? ('string' as const) : ('boolean' as const) },
    ]),
  );
  // Not strict, as a comment or a quote may well begin with a dash: "- [ ] add tests".
  const isText = (word: string): boolean => /^-[^=]*\s/.test(word);
  const masked = argv.map((word) => (isText(word) ? 'text' : word));
  const { tokens } = parseArgs({ args: masked, options, strict: false, tokens: true });

  const args: string[] = [];
  const given = new Map<string, string | undefined>();
  if (tokens.some((token) => token.kind === 'option' && ['help', 'h'].includes(token.name)))
    return undefined;
  for (const token of tokens) {
    if (token.kind === 'positional') args.push(argv[token.index] ?? '');
    if (token.kind !== 'option') continue;
    const option = Object.hasOwn(command.options, token.name)
      ? command.options[token.name]
      : undefined;
    if (!option) throw usageError(command.name, `There is no option ${token.rawName}.`);
    if ((option.value === undefined) !== (token.value === undefined)) {
      throw usageError(
        command.name,
        `${token.rawName} ${option.value ? 'needs a' : 'takes no'} value.`,
      );
    }
    const value = token.inlineValue === false ? argv[token.index + 1] : token.value;
    const earlier = option.isList ? given.get(token.name) : undefined;
    given.set(token.name, earlier === undefined ? value : `${earlier},${value}`);
  }

  const [fewest, most] = command.arity;
  if (args.length < fewest)
    throw usageError(
      command.name,
      `\`signoff ${command.name}\` needs ${command.usage.replace(/\.+$/, '')}.`,
    );
  if (args.length > most) {
    throw usageError(
      command.name,
      `"${args[most]}" is one argument too many.${command.usage.includes('<text>') ? ' Put text with spaces in quotes.' : ''}`,
    );
  }
  return { args, flag: (name) => given.has(name), value: (name) => given.get(name) };
}

/** The value of `--port`. With 0 the system chooses. */
export function portOf(command: string, { value }: Invocation): number | undefined {
  const given = value('port');
  if (given === undefined) return undefined;
  if (/^\d{1,5}$/.test(given) && Number(given) <= 65_535) return Number(given);
  throw usageError(command, `--port takes a number up to 65535, not "${given}".`);
}

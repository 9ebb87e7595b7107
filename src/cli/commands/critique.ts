import { callingAgent } from '../../agents/agents';
import { critique as run, type Critiqued } from '../../app/critique/critique';
import {
  changesSubject,
  currentChanges,
  fileSubject,
  lastReplySubject,
  type Subject,
} from '../../app/critique/subjects';
import { agentModels } from '../../app/model/agent-model';
import { chooseModel } from '../../app/model/choose';
import { DEFAULT_TIMEOUT_MS } from '../../app/model/model';
import { windowFor } from '../../app/open';
import { reviewJson } from '../../app/review-json';
import { threadViews } from '../../app/view';
import type { Lens } from '../../core/critique/lenses';
import { SignoffError } from '../../core/errors';
import { currentRound } from '../../core/model';
import { formatLines } from '../../core/text/lines';
import { countOf } from '../../core/text/words';
import { displayPath } from '../../workspace/paths';
import {
  EXIT,
  JSON_OPTION,
  printJson,
  printText,
  showProgress,
  usageError,
  type Command,
  type ExitCode,
  type Invocation,
} from '../command';
import { interruptible } from '../interrupt';
import { waitOptions } from '../waiting';

const PLAIN_LENSES = ['writing', 'code', 'editor'] as const;

function lensIn({ value }: Invocation): Lens | undefined {
  const [named, reader, focus] = [value('lens'), value('reader'), value('focus')];
  if ([named, reader, focus].filter((given) => given !== undefined).length > 1)
    throw usageError('critique', 'Give only one of --lens, --reader and --focus.');
  const about = (reader ?? focus)?.trim();
  if (about === '')
    throw usageError('critique', `--${reader === undefined ? 'focus' : 'reader'} is empty.`);
  if (about !== undefined) return { lens: reader === undefined ? 'focus' : 'reader', about };
  const lens = PLAIN_LENSES.find((known) => known === named?.toLowerCase());
  if (named !== undefined && !lens)
    throw usageError(
      'critique',
      `There is no lens "${named}". Use one of ${PLAIN_LENSES.join(', ')}.`,
    );
  return lens && { lens };
}

async function subjectIn({ store, args: [name = ''], flag }: Invocation): Promise<Subject> {
  const cwd = process.cwd();
  if (flag('changes')) return changesSubject(await currentChanges(store, cwd));
  if (flag('last-reply')) return lastReplySubject(store, cwd);
  const [, file = name, first, last = first] = /^(.+):(\d+)(?:-(\d+))?$/s.exec(name) ?? [];
  if (first === undefined) return fileSubject(store, file, cwd);
  return fileSubject(store, file, cwd, {
    select(lines) {
      const [from, to] = [Number(first), Number(last)];
      if (from >= 1 && from <= to && to <= lines.count) return lines.spanOf(from, to);
      throw new SignoffError(
        'bad-input',
        `${file} has no lines ${first}-${last}: it has ${countOf(lines.count, 'line')}. Check the numbers.`,
      );
    },
  });
}

function asText({ live, critique: made, threads }: Critiqued): string {
  const findings = threadViews(live)
    .filter(({ id }) => threads.includes(id))
    .map(({ finding, file, place, quote, messages }) => {
      const where =
        file === undefined
          ? ''
          : ` ${displayPath(live.review.root, file)}${place ? `:${formatLines(place)}` : ''}`;
      const body = [
        quote?.replace(/^/gm, '> '),
        finding?.looseQuote && `Not placed: ${finding.looseQuote}`,
        messages[0]?.text,
        finding?.suggestion && `Suggested: ${finding.suggestion}`,
      ];
      return `${finding?.label} ${finding?.severity} ${finding?.type}${where}\n${body.filter(Boolean).join('\n').replace(/^/gm, '  ')}`;
    });
  const next =
    findings.length > 0
      ? `The person has yet to decide on these. Run \`signoff wait ${live.review.id}\` for those that they accept.`
      : 'No findings.';
  return [
    `${made.subject} (${made.lensLabel}, by ${made.model})\n${made.assessment}`,
    ...findings,
    next,
  ].join('\n\n');
}

export const critique: Command = {
  name: 'critique',
  usage: '<file>[:N[-M]] | --changes | --last-reply',
  arity: [0, 1],
  summary: 'Have an agent critique something, and open its findings for the person to decide on.',
  details:
    'The agent runs read-only. If it fails after some parts of a long input, their findings are kept and this exits with 1.',
  options: {
    changes: { help: 'Critique the changed files.' },
    'last-reply': { help: "Critique the agent's last message." },
    lens: {
      value: 'LENS',
      help: `One of ${PLAIN_LENSES.join(', ')}. The default goes by the file's type.`,
    },
    reader: { value: 'WHO', help: 'Read it as this person would.' },
    focus: { value: 'TEXT', help: 'Judge only this.' },
    agent: {
      value: 'AGENT',
      help: 'The agent to ask. The default is the calling one, else the first on the PATH.',
    },
    timeout: { value: 'S', help: `For each reply. The default is ${DEFAULT_TIMEOUT_MS / 1000}.` },
    json: JSON_OPTION,
  },

  async run(invocation): Promise<ExitCode> {
    const { store, args, flag, value } = invocation;
    const [{ json, timeoutMs }, lens, cwd] = [
      waitOptions('critique', invocation),
      lensIn(invocation),
      process.cwd(),
    ];
    if (args.length + Number(flag('changes')) + Number(flag('last-reply')) !== 1)
      throw usageError(
        'critique',
        '`signoff critique` needs one of <file>, --changes and --last-reply.',
      );
    const subject = await subjectIn(invocation);
    const models = agentModels();
    const model = chooseModel(
      models,
      value('agent') ?? models.find(({ id }) => id === callingAgent()?.id)?.id,
      { inVsCode: false },
    );
    const window = windowFor(store, cwd);
    const result = await interruptible((signal) =>
      run(model, subject, { lens, cwd, timeoutMs, signal, window, onProgress: showProgress }),
    );

    const { live, threads, problem } = result;
    const findings = (reviewJson(live) as { threads: { id: string }[] }).threads.filter(({ id }) =>
      threads.includes(id),
    );
    if (json)
      printJson({
        id: live.review.id,
        round: currentRound(live.review).round,
        ...result.critique,
        findings,
      });
    else printText(asText(result));
    if (problem !== undefined) throw new SignoffError('bad-input', problem);
    return EXIT.done;
  },
};

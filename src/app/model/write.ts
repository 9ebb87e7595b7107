import { checklistSkill } from '../../agents/skills/checklist';
import { rigsSkill } from '../../agents/skills/rigs';
import { readChecklist } from '../../core/checklist/read';
import { SignoffError } from '../../core/errors';
import { documentTitle } from '../../core/markdown/title';
import { readJsonIn, yamlIn, type Reading } from '../../core/text/reply-body';
import { lintWidgets } from '../../core/widgets/lint';
import type { Store } from '../../store/store';
import { workplaceOf } from '../changes/folders';
import { openCheckedChanges, openChecklist } from '../checklist/open-checklist';
import { checklistIn } from '../checklist/source';
import type { LiveReview } from '../live-review';
import { openReview, requestReview, workspaceRoot } from '../open';
import { templateFinder } from '../rigs/templates';
import { slugOf, writeScratch } from '../scratch';
import { contextOf, type Exhibit } from './context';
import { askValid, type Model, type Question } from './model';

/* A model writes a checklist or a rig, from the same guidance that an agent's skill gives. */

const MOST_CONTEXT = 120_000;

export interface Commission extends Pick<Question, 'cwd' | 'signal' | 'timeoutMs'> {
  /** The person's own words. */
  wish: string;
  exhibits: Exhibit[];
  onProgress?: (words: string) => void;
}

export interface Written {
  live: LiveReview;
  /** The exhibits that the model saw only the start of. */
  shortened: string[];
}

/** The sections of a skill from one heading up to another. */
function guidance(skill: string, from: string, to: string): string {
  return skill.slice(skill.indexOf(from), skill.indexOf(to));
}

async function write<Result>(
  model: Model,
  { wish, exhibits, onProgress, ...question }: Commission,
  task: { what: string; guide: string; form: string },
  read: (reply: string) => Reading<Result>,
): Promise<{ result: Result; shortened: string[] }> {
  const context = contextOf(
    exhibits,
    Math.min(MOST_CONTEXT, model.mostInput * 0.7 - task.guide.length - wish.length),
  );
  const prompt = [
    `Write ${task.what}. Run nothing and change no file.`,
    wish && `What I want: ${wish}`,
    task.guide,
    context.text,
    `Reply with ${task.form} and nothing else.`,
  ]
    .filter(Boolean)
    .join('\n\n');
  onProgress?.(`${model.name} is writing ${task.what}`);
  const onRetry = (problems: string[]): void =>
    onProgress?.(`Asking ${model.name} to mend it: ${problems[0]}`);
  return {
    result: await askValid(model, { ...question, prompt, onRetry }, read),
    shortened: context.shortened,
  };
}

export async function writeChecklist(
  store: Store,
  model: Model,
  commission: Commission,
): Promise<Written> {
  const { cwd, wish, exhibits } = commission;
  if (!wish.trim() && exhibits.length === 0)
    throw new SignoffError(
      'usage',
      'Nothing has changed here, and no plan is open. Say what the checklist is for.',
    );
  const guide = guidance(
    checklistSkill.body('signoff'),
    '- One behaviour',
    'Signoff finds the diff',
  );
  const { result, shortened } = await write(
    model,
    commission,
    { what: 'a checklist of 5 to 15 things to verify by hand', guide, form: 'the JSON' },
    (reply) =>
      readJsonIn(reply, (json): Reading<string> => {
        const { problems } = readChecklist(json);
        return problems ? { problems } : { result: json };
      }),
  );
  const place = workplaceOf(store, cwd);
  const opened = await openChecklist(store, {
    checklist: checklistIn(result, "The model's reply", { ...place, cwd }),
    place,
  });
  const live = await openCheckedChanges(opened, place, undefined);
  // An agent that waits for a verdict on something else is not to get one on this.
  if (!store.presence.callerOf(live.review.id)) requestReview(live, { subject: 'checklist' });
  return { live, shortened };
}

export async function writeRig(
  store: Store,
  model: Model,
  commission: Commission,
): Promise<Written> {
  const { cwd, wish, exhibits } = commission;
  if (!wish.trim() && exhibits.length === 0)
    throw new SignoffError('usage', 'Say what the rig is to tune, or select its code first.');
  const findTemplate = templateFinder(store.home, workspaceRoot(store, cwd));
  const guide = guidance(rigsSkill.body('signoff'), '````markdown', '## Templates');
  const { result, shortened } = await write(
    model,
    commission,
    { what: 'a tuning rig', guide, form: 'its YAML' },
    (reply): Reading<string> => {
      const yaml = `${yamlIn(reply)}\n`;
      const { problems } = lintWidgets(yaml, { path: '.rig.yaml', findTemplate });
      return problems.length > 0
        ? { problems: problems.map(({ line, message }) => `Line ${line}: ${message}`) }
        : { result: yaml };
    },
  );
  const name = `${slugOf(documentTitle('.rig.yaml', result), 'rig')}.rig.yaml`;
  return {
    live: openReview(store, [writeScratch(store, [cwd, result], name, result)], cwd),
    shortened,
  };
}

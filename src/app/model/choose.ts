import { AGENTS } from '../../agents/agents';
import { SignoffError } from '../../core/errors';
import type { Model } from './model';

/** The one with this id, or else the first. */
export function chooseModel(
  models: Model[],
  id: string | undefined,
  { inVsCode }: { inVsCode: boolean },
): Model {
  const model = id ? models.find((known) => known.id === id) : models[0];
  if (model) return model;
  const programs = AGENTS.flatMap(({ headless }) => headless?.program ?? []).join(', ');
  const others = models.map((known) => known.id).join(', ');
  if (models.length > 0)
    throw new SignoffError(
      'not-found',
      `${inVsCode ? 'The model' : 'The agent'} "${id}" is not available. ${inVsCode ? 'Run "Signoff: Choose a model".' : `These are: ${others}.`}`,
    );
  const chat = inVsCode ? "Sign in to a model in VS Code's Chat view, or install" : 'Install';
  throw new SignoffError(
    'not-found',
    `Signoff has no model to ask. ${chat} one of these agents, sign in to it and have it on the PATH: ${programs}.`,
  );
}

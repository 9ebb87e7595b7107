import * as vscode from 'vscode';
import { agentModels } from '../../app/model/agent-model';
import { chooseModel } from '../../app/model/choose';
import { DEFAULT_TIMEOUT_MS, type Model } from '../../app/model/model';
import { describeError, SignoffError } from '../../core/errors';
import { asPlainLabel } from '../report';

/** Few enough for code and for other scripts too. Counting tokens would take a request of its own. */
const CHARACTERS_PER_TOKEN = 2.5;

const settings = (): vscode.WorkspaceConfiguration =>
  vscode.workspace.getConfiguration('signoff.model');

export const mayEdit = (): boolean => settings().get('allowEdits') === true;

export function timeoutMs(): number {
  const seconds = settings().get('timeoutSeconds');
  return typeof seconds === 'number' && seconds > 0 ? seconds * 1000 : DEFAULT_TIMEOUT_MS;
}

export function signalOf(token: vscode.CancellationToken): AbortSignal {
  const stop = new AbortController();
  if (token.isCancellationRequested) stop.abort();
  token.onCancellationRequested(() => stop.abort());
  return stop.signal;
}

export function chatModel(chat: vscode.LanguageModelChat): Model {
  return {
    id: `${chat.vendor}/${chat.id}`,
    name: chat.name,
    mostInput: Math.floor(chat.maxInputTokens * CHARACTERS_PER_TOKEN),
    hasTools: false,
    async send({ prompt, history = [], onText, signal }) {
      const cancelling = new vscode.CancellationTokenSource();
      signal.addEventListener('abort', () => cancelling.cancel());
      const messages = [...history, { role: 'user', text: prompt }].map(({ role, text }) =>
        role === 'user'
          ? vscode.LanguageModelChatMessage.User(text)
          : vscode.LanguageModelChatMessage.Assistant(text),
      );
      try {
        const justification = 'Signoff asks the model about the work that you are reviewing.';
        let text = '';
        for await (const piece of (
          await chat.sendRequest(messages, { justification }, cancelling.token)
        ).text)
          onText?.((text += piece));
        return { text };
      } catch (error) {
        throw new SignoffError(
          'bad-input',
          `${chat.name} failed: ${describeError(error).replace(/\.$/, '')}. Try again, or choose another model.`,
        );
      } finally {
        cancelling.dispose();
      }
    },
  };
}

/** VS Code's own come first. An untrusted workspace starts no agent. */
export async function allModels(): Promise<Model[]> {
  return [
    ...(await vscode.lm.selectChatModels()).map(chatModel),
    ...(vscode.workspace.isTrusted ? agentModels() : []),
  ];
}

/** The one with the id `preferred` if that is there, else the one in the settings, else the first. */
export async function currentModel({ preferred = '', needsTools = false } = {}): Promise<Model> {
  const models = await allModels();
  const chosen =
    settings().get<string>('use')?.trim() ||
    (needsTools ? models.find(({ hasTools }) => hasTools)?.id : undefined);
  return (
    models.find(({ id }) => id === preferred) ?? chooseModel(models, chosen, { inVsCode: true })
  );
}

export async function pickModel(): Promise<void> {
  const models = await allModels();
  const first = chooseModel(models, undefined, { inVsCode: true });
  const items = [
    { label: 'The first that is available', description: asPlainLabel(first.name), id: undefined },
    ...models.map(({ id, name, hasTools }) => ({
      label: asPlainLabel(name),
      description: hasTools ? 'an agent on the PATH' : asPlainLabel(id),
      id,
    })),
  ];
  const choice = await vscode.window.showQuickPick(items, {
    title: 'Choose a model',
    placeHolder: 'For critiques, "Ask now", checklists and rigs',
  });
  if (choice) await settings().update('use', choice.id, vscode.ConfigurationTarget.Global);
}

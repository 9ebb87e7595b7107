import * as vscode from 'vscode';
import type { Model } from '../../app/model/model';
import { chatModel, signalOf, timeoutMs } from '../model/models';
import type { Passage } from '../model/surroundings';
import { asPlainLabel } from '../report';

export interface ChatTurn {
  request: vscode.ChatRequest;
  history: vscode.ChatContext['history'];
  stream: vscode.ChatResponseStream;
  token: vscode.CancellationToken;
}

/** Answers a turn, and returns what to offer next. */
export type Answered = Promise<vscode.ChatFollowup[]>;

export const FOLLOW_UPS = {
  plan: { command: 'plan', prompt: '', label: 'Review the newest plan' },
  changes: { command: 'changes', prompt: '', label: 'Review the changes' },
  critique: { command: 'critique', prompt: '', label: 'Critique it' },
  critiqueChanges: { command: 'critique', prompt: 'changes', label: 'Critique the changes' },
  checklist: { command: 'checklist', prompt: '', label: 'Write a checklist' },
  send: { command: 'send', prompt: '', label: 'Send my feedback' },
} satisfies Record<string, vscode.ChatFollowup>;

/** Markdown that shows text as it is written, whoever wrote it. Chat reads progress and errors as Markdown too. */
export function asWritten(text: string): string {
  // Every sign, as a bare address becomes a link that swallows the escapes after it.
  return text.replace(/[!-/:-@[-`{-~]/g, '\\$&').replace(/\n/g, '  \n');
}

export function say({ stream }: ChatTurn, text: string, after = '\n\n'): void {
  stream.markdown(asWritten(text) + after);
}

export function offerReview({ stream }: ChatTurn, id: string, title = 'Open review'): void {
  stream.button({ title: asPlainLabel(title), command: 'signoff.openReview', arguments: [id] });
}

/** The model that is chosen in the chat's own picker, and how to run it. */
export function modelOf({
  request,
  stream,
  token,
}: ChatTurn): [
  Model,
  { signal: AbortSignal; timeoutMs: number; onProgress: (words: string) => void },
] {
  return [
    chatModel(request.model),
    {
      signal: signalOf(token),
      timeoutMs: timeoutMs(),
      onProgress: (words) => stream.progress(asWritten(words)),
    },
  ];
}

/** The files and selections that were attached, those named in the prompt first. Instruction files are VS Code's own doing. */
export function passagesOf({ request }: ChatTurn): (Passage & { isNamed: boolean })[] {
  return request.references
    .filter(({ id }) => !/^vscode\.(prompt|instructions)/.test(id))
    .flatMap(({ value, range: typed, id }) => {
      // What is merely in sight in the editor is no selection.
      const passage =
        value instanceof vscode.Location
          ? { uri: value.uri, range: id.endsWith('viewport') ? undefined : value.range }
          : { uri: value };
      const isNamed = typed !== undefined || !id.startsWith('vscode.implicit');
      return passage.uri instanceof vscode.Uri && passage.uri.scheme === 'file'
        ? [{ ...passage, uri: passage.uri, isNamed }]
        : [];
    })
    .sort((a, b) => Number(b.isNamed) - Number(a.isNamed));
}

/** The prompt without its references. */
export function wordsOf({ request }: ChatTurn): string {
  return request.prompt.replace(/#(file|sym|selection)(:\S+)?/g, '').trim();
}

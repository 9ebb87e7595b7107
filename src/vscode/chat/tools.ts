import * as vscode from 'vscode';
import { callTool, type ToolName } from '../../app/calls/tools';
import { SignoffError } from '../../core/errors';
import { folderHere } from '../folders';
import type { ModelContext } from '../model/entry';
import { explain } from '../report';
import { CHAT_AGENT } from './route';

/** The chat sets no limit on a call, so a wait lasts until the verdict or until the person stops it. */
export async function invokeTool(
  { store, window }: ModelContext,
  name: ToolName,
  input: unknown,
  token: vscode.CancellationToken,
): Promise<vscode.LanguageModelToolResult> {
  const stop = new AbortController();
  const listener = token.onCancellationRequested(() => stop.abort());
  if (token.isCancellationRequested) stop.abort();
  try {
    if (!vscode.workspace.isTrusted)
      throw new SignoffError('usage', 'Signoff offers no tools until the workspace is trusted.');
    const text = await callTool(name, input, {
      store,
      cwd: folderHere(),
      requester: { name: CHAT_AGENT, pids: [] },
      window: window.id,
      signal: stop.signal,
      waitTool: 'signoff_wait',
    });
    return new vscode.LanguageModelToolResult([new vscode.LanguageModelTextPart(text)]);
  } catch (error) {
    throw new Error(explain(error), { cause: error });
  } finally {
    listener.dispose();
  }
}

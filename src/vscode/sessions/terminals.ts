import * as vscode from 'vscode';
import type { AgentTerminals } from '../../app/sessions/terminals';
import type { Services } from '../services';

/** This window's terminals, for an Agents page in its sidebar or on a phone. */
export function agentTerminals({ terminals }: Services): AgentTerminals {
  return {
    list: () =>
      vscode.window.terminals.map((terminal) => ({
        facts: () => terminals.factsOf(terminal),
        type: (keys) => terminal.sendText(keys, false),
        show: () => terminal.show(true),
      })),
    async open({ name, program, args, cwd, env, isOneOff }) {
      const terminal = vscode.window.createTerminal({
        name,
        shellPath: program,
        shellArgs: args,
        cwd: vscode.Uri.file(cwd),
        env,
        isTransient: isOneOff,
      });
      terminal.show(true);
      return (await terminals.factsOf(terminal)).shellPid;
    },
  };
}

import * as vscode from 'vscode';
import type { Connect } from '../../app/pull-requests/github';
import { NotSignedIn } from '../../app/pull-requests/github-api';
import { throughGh } from '../../app/pull-requests/github-cli';
import { throughSignIn, type SignIn } from '../../app/pull-requests/github-token';
import { describeError, SignoffError } from '../../core/errors';

/** The least that can read and comment on a private repository's pull requests. */
const SCOPES = ['repo'];

function signIn(provider: string, host: string, apiRoot: string): SignIn {
  return {
    host,
    apiRoot,
    async token(): Promise<string> {
      try {
        const options = { createIfNone: true };
        return (await vscode.authentication.getSession(provider, SCOPES, options)).accessToken;
      } catch (error) {
        throw new SignoffError(
          'conflict',
          `You are not signed in to ${host} (${describeError(error).replace(/\.$/, '')}). Try again and sign in, or install gh and run \`gh auth login\`.`,
        );
      }
    },
  };
}

/** VS Code keeps an Enterprise account for the one server that its own setting names. */
function enterpriseSignIns(): SignIn[] {
  const address = vscode.workspace.getConfiguration('github-enterprise').get<string>('uri') ?? '';
  if (!URL.canParse(address)) return [];
  const { host, origin } = new URL(address);
  const apiRoot = host.endsWith('.ghe.com') ? `https://api.${host}` : `${origin}/api/v3`;
  return [signIn('github-enterprise', host, apiRoot)];
}

/** Through `gh` if that is installed and signed in, and otherwise through VS Code's account. */
export function throughGhOrSignIn(signal: AbortSignal): Connect {
  return async (checkout, wanted) => {
    try {
      return await throughGh(signal)(checkout, wanted);
    } catch (error) {
      if (!(error instanceof NotSignedIn)) throw error;
      const signIns = [
        signIn('github', 'github.com', 'https://api.github.com'),
        ...enterpriseSignIns(),
      ];
      return throughSignIn(signIns, error, signal)(checkout, wanted);
    }
  };
}

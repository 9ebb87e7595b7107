import { MOST_BODY, type GitHub } from './github';
import { ALREADY_APPROVED, type ResultsTarget } from './results-target';

export function gitHubTarget(github: GitHub): ResultsTarget {
  const { pullRequest, account } = github;
  return {
    pullRequest,
    account,
    mostCharacters: MOST_BODY,
    comments: async () =>
      (await github.notes())
        .filter(({ user }) => (account ?? user?.login) === user?.login)
        .map((note) => ({ body: note.body, replace: (body: string) => github.edit(note, body) })),
    comment: (body) => github.addNote(body),
    async whyNoApproval(): Promise<string | undefined> {
      if (account !== undefined && account === pullRequest.author)
        return 'GitHub lets nobody approve their own pull request.';
      const last = (await github.reviews()).findLast(
        ({ user, state }) => user?.login === account && state !== 'COMMENTED',
      );
      const stands = last?.state === 'APPROVED' && last.commit_id === pullRequest.head;
      return stands ? ALREADY_APPROVED : undefined;
    },
    approve: () => github.approve(),
  };
}

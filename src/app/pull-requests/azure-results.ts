import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import * as z from 'zod/mini';
import { SignoffError } from '../../core/errors';
import { findProgram } from '../../workspace/programs';
import { runProgram } from '../../workspace/run-program';
import { noPullRequest, type Checkout, type Remote } from './checkout';
import { causeIn, commitSchema, readReply } from './replies';
import type { ResultsTarget } from './results-target';

const guid = z.string().check(z.regex(/^[0-9a-f-]+$/i));
const requestSchema = z.object({
  pullRequestId: z.int(),
  title: z.string(),
  status: z.string(),
  createdBy: z.nullish(z.object({ displayName: z.nullish(z.string()) })),
  sourceRefName: z.string(),
  lastMergeSourceCommit: z.object({ commitId: commitSchema }),
  repository: z.object({
    id: guid,
    name: z.string(),
    project: z.object({ id: guid, name: z.string() }),
  }),
});
const threadsSchema = z.object({
  value: z.array(
    z.object({
      id: z.int(),
      comments: z.nullish(z.array(z.object({ id: z.int(), content: z.nullish(z.string()) }))),
    }),
  ),
});

type Az = <Schema extends z.ZodMiniType>(
  schema: Schema,
  args: string[],
) => Promise<z.infer<Schema>>;

function azCommand(): [program: string, ...args: string[]] {
  const program = findProgram('az');
  if (program === undefined) {
    throw new SignoffError(
      'not-found',
      "Azure's command `az` is not installed, or not on the PATH. Install it with its azure-devops extension, and run `az login`.",
    );
  }
  // On Windows it is a batch file, which only starts the Python that was installed with it.
  const python = /\.cmd$/i.test(program) && findProgram(path.join(program, '../../python.exe'));
  return python ? [python, '-IBm', 'azure.cli'] : [program];
}

function azIn(checkout: Checkout, organisation: string, signal?: AbortSignal): Az {
  const [program, ...first] = azCommand();
  const last = ['--organization', organisation, '--detect', 'false', '--output', 'json'];
  return async (schema, args) => {
    const options = { cwd: checkout.root, signal };
    const { code, stdout, stderr } = await runProgram(
      program,
      [...first, ...args, ...last],
      options,
    );
    if (code === 0) return readReply(schema, stdout, 'az');
    throw new SignoffError(
      'conflict',
      `az failed: ${causeIn(stderr)}. Check the number, \`az login\` and \`az extension show --name azure-devops\`.`,
    );
  };
}

/** az reads a body only from a file. */
async function withBodyFile<T>(body: object, use: (file: string) => Promise<T>): Promise<T> {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'signoff-'));
  try {
    const file = path.join(folder, 'body.json');
    fs.writeFileSync(file, JSON.stringify(body));
    return await use(file);
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

/** A pull request on Azure DevOps, through the person's `az`. */
export async function azureTarget(
  checkout: Checkout,
  remote: Remote,
  number?: number,
  signal?: AbortSignal,
): Promise<ResultsTarget> {
  const parts = remote.path.split('/');
  const [, project = '', repository = ''] = parts;
  const [organisationName, projectName, repositoryName] = parts.map(encodeURIComponent);
  const organisation = `https://${remote.host}/${organisationName}`;
  // az puts a file's content in place of a value that begins with @.
  if (parts.some((part) => /^[@-]/.test(part)))
    throw new SignoffError('bad-input', `az cannot be given "${remote.path}". Check the remote.`);
  const az = azIn(checkout, organisation, signal);

  const ofBranch = async (): Promise<z.infer<typeof requestSchema>> => {
    const branches = await checkout.branchNames();
    for (const branch of branches) {
      const [found] = await az(z.array(requestSchema), [
        ...['repos', 'pr', 'list', '--status', 'active', '--project', project],
        ...['--repository', repository, '--source-branch', `refs/heads/${branch}`],
      ]);
      if (found) return found;
    }
    throw noPullRequest(branches[0]);
  };
  const given = number
    ? await az(requestSchema, ['repos', 'pr', 'show', '--id', String(number)])
    : await ofBranch();
  const { pullRequestId: id, repository: home } = given;
  // The numbers run through all of an organisation's repositories.
  const homePath = `${home.project.name}/${home.name}`;
  if (homePath.toLowerCase() !== `${project}/${repository}`.toLowerCase()) {
    throw new SignoffError(
      'bad-input',
      `Pull request ${id} is in ${homePath}, and not in this repository. Check the number.`,
    );
  }

  const invoke = (resource: string, ...more: string[]): string[] => [
    ...['devops', 'invoke', '--area', 'git', '--resource', resource, '--api-version', '7.1'],
    ...['--route-parameters', `project=${home.project.id}`, `repositoryId=${home.id}`],
    `pullRequestId=${id}`,
    ...more,
  ];
  const write = (args: string[], method: string, body: object): Promise<unknown> =>
    withBodyFile(body, (file) =>
      az(z.unknown(), [...args, '--http-method', method, '--in-file', file]),
    );
  return {
    pullRequest: {
      number: id,
      url: `${organisation}/${projectName}/_git/${repositoryName}/pullrequest/${id}`,
      name: `Pull request !${id}`,
      title: given.title,
      author: given.createdBy?.displayName ?? undefined,
      branch: given.sourceRefName.replace(/^refs\/heads\//, ''),
      head: given.lastMergeSourceCommit.commitId,
      isOpen: given.status === 'active',
    },
    mostCharacters: 150_000,
    async comments(): ReturnType<ResultsTarget['comments']> {
      const { value: threads } = await az(threadsSchema, invoke('pullRequestThreads'));
      return threads
        .sort((a, b) => a.id - b.id)
        .flatMap(({ id: thread, comments }) =>
          (comments ?? []).slice(0, 1).map(({ id: comment, content }) => {
            const route = [`threadId=${thread}`, `commentId=${comment}`];
            const args = invoke('pullRequestThreadComments', ...route);
            const replace = (body: string): Promise<unknown> =>
              write(args, 'PATCH', { content: body });
            return { body: content ?? '', replace };
          }),
        );
    },
    comment: (content) =>
      write(invoke('pullRequestThreads'), 'POST', {
        comments: [{ parentCommentId: 0, content, commentType: 1 }],
      }),
    // A second vote only takes the place of the first.
    whyNoApproval: () => Promise.resolve(undefined),
    approve: () =>
      az(z.unknown(), ['repos', 'pr', 'set-vote', '--id', String(id), '--vote', 'approve']),
  };
}

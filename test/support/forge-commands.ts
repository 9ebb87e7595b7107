import fs from 'node:fs';
import { parseArgs } from 'node:util';

/* What gh, glab and az do with the arguments that their manuals give. Any others are refused. */

const printed = (json) => ({ stdout: JSON.stringify(json) });
const failed = (stderr, code = 1) => ({ stderr, code });

function parsed(args, strings, flags = []) {
  const options = Object.fromEntries([
    ...strings.map((name) => [name, { type: 'string' }]),
    ...flags.map((name) => [name, { type: 'boolean' }]),
  ]);
  return parseArgs({ args, options, allowPositionals: true });
}

export function gh(forge, { args, input, host }) {
  const { values, positionals } = parsed(args, ['method', 'input', 'json'], ['include']);
  const [command, route, number] = positionals;
  const { github } = forge;
  if (!forge.isSignedIn)
    return failed('To get started with GitHub CLI, please run:  gh auth login', 4);
  if (command === 'pr' && route === 'view' && values.json === 'url') {
    const branch = forge.repository.git('branch', '--show-current').trim();
    if (number ? number === '7' : branch === github.branch) return printed({ url: github.url });
    return failed(
      number
        ? `GraphQL: Could not resolve to a PullRequest with the number of ${number}. (repository.pullRequest)`
        : `no pull requests found for branch "${branch}"`,
    );
  }
  if (command !== 'api' || host !== new URL(github.url).host)
    return failed(`error connecting to ${host}`);
  const response = forge.respond(values.method, `/${route}`, values.input === '-' ? input : '');
  if (!response) return failed('unexpected EOF');
  const { status, headers, json } = response;
  const lines = Object.entries(headers).map(([name, value]) => `${name}: ${value}\r\n`);
  const head = values.include ? `HTTP/2.0 ${status} Status\n${lines.join('')}\r\n` : '';
  const failure = status >= 300 && failed(`gh: ${json.message} (HTTP ${status})`);
  return { stdout: head + JSON.stringify(json), ...failure };
}

/** Merge request 7 of gitlab.com/acme/web/shop. */
export function glab({ github, elsewhere }, { args, input }) {
  const { values, positionals } = parsed(args, ['hostname', 'method', 'header', 'input']);
  if (values.hostname !== 'gitlab.com') return failed(`no such host ${values.hostname}`);
  if (values.input && values.header !== 'Content-Type: application/json')
    return failed('glab: HTTP 415');
  const [route, query] = positionals[1]
    .replace('projects/acme%2Fweb%2Fshop/merge_requests', 'MR')
    .split('?');
  const [body, me] = [input && JSON.parse(input), { username: 'me' }];
  const { comments, approvals } = elsewhere;
  const request = {
    iid: 7,
    title: 'Keep sessions in cookies',
    state: 'opened',
    web_url: 'https://gitlab.com/acme/web/shop/-/merge_requests/7',
    author: { username: 'author' },
    source_branch: github.branch,
    sha: github.head,
  };
  switch (`${values.method} ${route}`) {
    case 'GET user':
      return printed(me);
    case 'GET MR':
      return printed(query === `state=opened&source_branch=${github.branch}` ? [request] : []);
    case 'GET MR/7':
      return printed(request);
    case 'GET MR/7/notes':
      return printed(comments.map((text, index) => ({ id: index + 1, body: text, author: me })));
    case 'POST MR/7/notes':
      return printed({ id: comments.push(body.body) });
    case 'PUT MR/7/notes/1':
      return printed({ body: (comments[0] = body.body) });
    case 'GET MR/7/approvals':
      return printed({ approved_by: approvals.map(() => ({ user: me })) });
    case 'POST MR/7/approve':
      return body.sha === github.head
        ? printed(approvals.push(body.sha))
        : failed('glab: HTTP 409');
  }
  return failed('glab: 404 Not found (HTTP 404)');
}

/** Pull request 7 of dev.azure.com/acme/Web Shop/shop, and 8 of another repository. */
export function az({ github, elsewhere }, { args }) {
  const { values, positionals } = parsed(args, [
    ...['organization', 'detect', 'output', 'id', 'vote', 'status', 'project', 'repository'],
    ...[
      'source-branch',
      'area',
      'resource',
      'api-version',
      'route-parameters',
      'http-method',
      'in-file',
    ],
  ]);
  if (values.organization !== 'https://dev.azure.com/acme') return failed('ERROR: not authorized');
  const { comments, approvals } = elsewhere;
  const request = (id) => ({
    pullRequestId: id,
    title: 'Keep sessions in cookies',
    status: 'active',
    sourceRefName: `refs/heads/${github.branch}`,
    lastMergeSourceCommit: { commitId: github.head },
    repository: {
      id: 'b2',
      name: id === 7 ? 'shop' : 'vault',
      project: { id: 'a1', name: 'Web Shop' },
    },
  });
  const body = values['in-file'] && JSON.parse(fs.readFileSync(values['in-file'], 'utf8'));
  const { area, resource, vote } = values;
  const called = [
    ...positionals,
    values['route-parameters'],
    area,
    resource,
    values['http-method'],
    vote,
  ];
  const invoke = 'devops invoke repositoryId=b2 pullRequestId=7';
  switch (called.filter(Boolean).join(' ')) {
    case 'repos pr show':
      return printed(request(Number(values.id)));
    case 'repos pr list':
      return printed(values['source-branch'] === request(7).sourceRefName ? [request(7)] : []);
    case 'repos pr set-vote approve':
      return printed(approvals.push(github.head));
    case `${invoke} project=a1 git pullRequestThreads`:
      return printed({
        value: comments.map((content) => ({ id: 5, comments: [{ id: 1, content }] })),
      });
    case `${invoke} project=a1 git pullRequestThreads POST`:
      return printed({ id: comments.push(body.comments[0].content) });
    case `${invoke} threadId=5 commentId=1 project=a1 git pullRequestThreadComments PATCH`:
      return printed({ content: (comments[0] = body.content) });
  }
  return failed('ERROR: unrecognized arguments', 2);
}

import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { az, gh, glab } from './forge-commands';
import { GitHubStandIn, Refused } from './github-stand-in';
import { numbered, Repository } from './repository';

export const TOKEN = 'dummy-token';

const SESSION = `export function save(token) {
  localStorage.setItem('token', token);
  log(token);
}
${numbered('filler', 20)}export const lifetime = 30;
`;

/** Two hunks: lines 1 to 8, and 23 to 26. */
export const NEW_SESSION = SESSION.replace(
  "  localStorage.setItem('token', token);\n  log(token);\n",
  "  cookies.set('token', token);\n  audit('saved');\n  return true;\n",
).replace('lifetime = 30', 'lifetime = 90');

/** A repository on the branch `feature`, which changes `session.ts` and leaves `notes.md` alone. */
export function featureBranch(sandbox, { before = {}, after = {}, folder = '.' } = {}) {
  const files = { 'session.ts': SESSION, 'notes.md': numbered('note'), ...before };
  const repository = Repository.init(sandbox, files, folder);
  repository.git('remote', 'add', 'origin', 'git@github.com:acme/shop.git');
  repository.git('switch', '--quiet', '--create', 'feature');
  return repository.write({ 'session.ts': NEW_SESSION, ...after }).commit();
}

/** Hands its arguments to the server, which plays the program. In bash, which starts far sooner than Node. */
const shim = (program, port) => String.raw`#!/usr/bin/env bash
LC_ALL=C
body=$(printf '%s\037' "$GH_HOST" "$(cat)" "$@")
exec 3<>/dev/tcp/127.0.0.1/${port}
printf 'POST /run/${program} HTTP/1.0\r\nContent-Length: %d\r\n\r\n%s' "${'$'}{#body}" "$body" >&3
while read -r line <&3 && [ "$line" != $'\r' ]; do :; done
read -r code error <&3
printf '%s' "$error" >&2
cat <&3
exit "$code"
`;

/** A server on loopback that stands in for GitHub's API, and for the three providers' commands. */
class Forge {
  github;
  /** What GitLab or Azure DevOps was sent. */
  elsewhere = { comments: [], approvals: [] };
  isSignedIn = true;
  /** As "GET /user", and "gh" for a program. */
  requests = [];
  port;
  private mishaps = [];
  private server = http.createServer((request, response) => void this.serve(request, response));

  constructor(readonly repository) {
    this.github = new GitHubStandIn(repository);
  }

  async listen(port = 0) {
    await once(this.server.listen(port, '127.0.0.1'), 'listening');
    this.port = this.server.address().port;
    return this;
  }

  close() {
    this.server.close().closeAllConnections();
  }

  /** Puts a program on a sandbox's PATH until the test ends. */
  install({ bin }, program) {
    fs.writeFileSync(path.join(bin, program), shim(program, this.port), { mode: 0o755 });
    onTestFinished(() => fs.rmSync(path.join(bin, program), { force: true }));
  }

  /** The next request that matches is refused or, with no refusal, is carried out and never answered. */
  failNext(pattern, refusal?) {
    this.mishaps.push({ pattern, refusal });
  }

  get writes() {
    return this.requests.filter((request) => /^(POST|PATCH|PUT) /.test(request));
  }

  respond(method, target, body) {
    const url = new URL(target, `http://127.0.0.1:${this.port}`);
    const name = `${method} ${url.pathname}`;
    this.requests.push(name);
    const mishap = this.mishaps.find(({ pattern }) => pattern.test(name));
    this.mishaps = this.mishaps.filter((each) => each !== mishap);
    try {
      if (mishap?.refusal) throw mishap.refusal;
      const answer = this.github.answer(method, url, body && JSON.parse(body));
      return mishap ? undefined : { status: 200, headers: {}, ...answer };
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
      return { status: error.status, headers: error.headers, json: { message: error.message } };
    }
  }

  private async serve(request, response) {
    const body = await text(request);
    const name = /^\/run\/(\w+)$/.exec(request.url)?.[1];
    if (name) {
      this.requests.push(name);
      const [host, input, ...args] = body.split('\x1f').slice(0, -1);
      const ran = { gh, glab, az }[name](this, { host, input, args });
      return response.end(`${ran.code ?? 0} ${ran.stderr ?? ''}\n${ran.stdout ?? ''}`);
    }
    const answer = request.headers.authorization?.endsWith(` ${TOKEN}`)
      ? this.respond(request.method, request.url.replace(/^\/api\/v3/, ''), body)
      : { status: 401, json: { message: 'Bad credentials' } };
    if (!answer) return response.destroy();
    response.writeHead(answer.status, { 'Content-Type': 'application/json', ...answer.headers });
    response.end(JSON.stringify(answer.json));
  }
}

/** A forge that lasts for the current test. */
export async function useForge(repository) {
  const forge = await new Forge(repository).listen();
  onTestFinished(() => forge.close());
  return forge;
}

/** A post's text without Signoff's marks. */
export const said = ({ body }) => body.replace(/\n\n<!-- signoff:.* -->/g, '');

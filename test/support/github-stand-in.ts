import { execFileSync } from 'node:child_process';

/* One pull request as GitHub's REST API describes it, with its diff from a real repository. */

export class Refused extends Error {
  constructor(
    readonly status,
    message,
    readonly headers = {},
  ) {
    super(message);
  }
}

const STATUSES = { A: 'added', D: 'removed', M: 'modified', R: 'renamed' };
const MOST_BODY = 65_536;

function check(holds, message) {
  if (!holds) throw new Refused(422, message);
}

/** Each line of a patch with its hunk, and its number on each side. */
function numberedRows(patch) {
  const at = { hunk: -1, LEFT: 0, RIGHT: 0 };
  return patch.split('\n').map((text, index) => {
    const header = /^@@ -(\d+)\S* \+(\d+)/.exec(text);
    if (header)
      Object.assign(at, { hunk: index, LEFT: Number(header[1]), RIGHT: Number(header[2]) });
    const next = (side, sign) => ([' ', sign].includes(text[0]) ? at[side]++ : undefined);
    return { text, index, hunk: at.hunk, LEFT: next('LEFT', '-'), RIGHT: next('RIGHT', '+') };
  });
}

export class GitHubStandIn {
  account = 'me';
  author = 'author';
  branch = 'feature';
  /** The most items on a page, whatever is asked for. */
  pageSize = 100;
  linksPages = true;
  comments = [];
  reviews = [];
  notes = [];
  head;
  base;
  private files;
  private lastId = 100;

  constructor(
    private readonly repository,
    readonly url = 'https://github.com/acme/shop/pull/7',
  ) {
    this.push();
  }

  /** Takes the repository's HEAD as the pull request's. Comments follow their lines, or become outdated. */
  push() {
    const git = (...args) => this.repository.git('-c', 'core.quotePath=false', ...args);
    [this.head, this.base] = git('rev-parse', 'HEAD', 'main').trim().split('\n');
    const patches = git('diff', '-M', 'main...HEAD').split(/^diff --git /m);
    const names = git('diff', '-M', '--name-status', 'main...HEAD').split('\n').filter(Boolean);
    this.files = names.map((line, index) => {
      const [status, before, filename = before] = line.split('\t');
      const patch = /^@@[^]*/m.exec(patches[index + 1])?.[0].replace(/\n$/, '');
      const renamed = filename !== before && { previous_filename: before };
      return { filename, status: STATUSES[status[0]], patch, ...renamed };
    });
    for (const comment of this.comments.filter(({ line }) => line)) {
      const last = comment.diff_hunk.split('\n').at(-1);
      const line =
        this.rowsOf(comment.path).find(({ text }) => text === last)?.[comment.side] ?? null;
      comment.start_line &&= line && comment.start_line + line - comment.line;
      Object.assign(comment, { line }, line && { commit_id: this.head });
    }
  }

  comment(login, fields) {
    const comment = this.checkedComment(login, fields);
    this.comments.push(comment);
    return comment;
  }

  reply(login, to, body) {
    const first = this.comments.find(({ id }) => id === to);
    if (!first) throw new Refused(404, 'Not Found');
    check(!first.in_reply_to_id, 'Replies to replies are not supported');
    const made = { in_reply_to_id: to, pull_request_review_id: null };
    this.comments.push({ ...first, ...this.post(login, body), ...made });
    return this.comments.at(-1);
  }

  review(login, { body = '', event, comments = [], commit_id = this.head }) {
    const isPending = ({ state, user }) => state === 'PENDING' && user.login === login;
    check(!this.reviews.some(isPending), 'User can only have one pending review per pull request');
    check(event !== 'APPROVE' || login !== this.author, 'Can not approve your own pull request');
    check(event !== 'COMMENT' || body, 'body is required');
    check(!comments.some((each) => 'subject_type' in each), 'subject_type is not defined');
    const state = { APPROVE: 'APPROVED', COMMENT: 'COMMENTED' }[event] ?? 'PENDING';
    const review = { ...this.post(login, body || '.'), body, state, commit_id };
    const made = comments.map((each) => this.checkedComment(login, { ...each, commit_id }));
    this.comments.push(...made.map((each) => ({ ...each, pull_request_review_id: review.id })));
    this.reviews.push(review);
    return review;
  }

  note(login, body) {
    this.notes.push(this.post(login, body));
    return this.notes.at(-1);
  }

  /** Answers with `{json, status?, headers?}`, or throws `Refused`. */
  answer(method, url, body) {
    const route = url.pathname.replace(/^\/repos\/acme\/shop\//, '/');
    const id = Number(/\/(\d+)(\/replies)?$/.exec(route)?.[1]);
    const created = (json) => ({ status: 201, json });
    if (method === 'GET' && route.startsWith('/contents/')) return this.contents(route, url);
    switch (`${method} ${route.replace(/(comments|reviews)\/\d+/, '$1/ID')}`) {
      case 'GET /user':
        return { json: { login: this.account } };
      case 'GET /pulls':
        return { json: url.searchParams.get('head') === `acme:${this.branch}` ? [this.pull] : [] };
      case 'GET /pulls/7':
        return { json: this.pull };
      case 'GET /pulls/7/files':
        return this.page(this.files, url);
      case 'GET /pulls/7/comments':
        return this.page(this.comments, url);
      case 'GET /pulls/7/reviews':
        return this.page(this.reviews, url);
      case 'GET /issues/7/comments':
        return this.page(this.notes, url);
      case 'POST /pulls/7/comments':
        check(body.commit_id, 'commit_id is missing');
        return created(this.comment(this.account, body));
      case 'POST /pulls/7/comments/ID/replies':
        return created(this.reply(this.account, id, body.body));
      case 'POST /pulls/7/reviews':
        return { json: this.review(this.account, body) };
      case 'POST /issues/7/comments':
        return created(this.note(this.account, body.body));
      case 'PATCH /pulls/comments/ID':
        return this.edit(this.comments, id, body);
      case 'PUT /pulls/7/reviews/ID':
        return this.edit(this.reviews, id, body);
      case 'PATCH /issues/comments/ID':
        return this.edit(this.notes, id, body);
    }
    throw new Refused(404, 'Not Found');
  }

  private get pull() {
    return {
      number: 7,
      html_url: this.url,
      title: 'Keep sessions in cookies',
      state: 'open',
      user: { login: this.author },
      head: { ref: this.branch, sha: this.head },
      base: { ref: 'main', sha: this.base },
    };
  }

  private post(login, body) {
    check(body?.trim(), 'Body cannot be blank');
    check(body.length <= MOST_BODY, `Body is too long (maximum is ${MOST_BODY} characters)`);
    return {
      id: ++this.lastId,
      user: { login, type: /\[bot]$/.test(login) ? 'Bot' : 'User' },
      body,
    };
  }

  private rowsOf(path) {
    return numberedRows(this.files.find(({ filename }) => filename === path)?.patch ?? '');
  }

  private checkedComment(login, fields) {
    const { path, body, line = null, start_line = null, side = 'RIGHT' } = fields;
    const { start_side = null, subject_type = 'line', commit_id = this.head } = fields;
    check(commit_id === this.head, 'commit_id is not part of the pull request');
    check(
      this.files.some(({ filename }) => filename === path),
      'Path could not be resolved',
    );
    let diff_hunk = '';
    if (subject_type === 'line') {
      const rows = this.rowsOf(path);
      const last = rows.find((row) => row[side] === line);
      check(last, 'Line could not be resolved');
      const first = start_line && rows.find((row) => row[start_side] === start_line);
      check(!start_line || first?.hunk === last.hunk, 'start_line must be part of the same hunk');
      check(!start_line || first.index < last.index, 'start_line must precede the end line');
      diff_hunk = rows
        .slice(last.hunk, last.index + 1)
        .map(({ text }) => text)
        .join('\n');
    }
    const place = { path, subject_type, diff_hunk, side, start_side, line, start_line, commit_id };
    const original = { original_line: line, original_start_line: start_line };
    return { ...this.post(login, body), ...place, ...original, original_commit_id: commit_id };
  }

  private edit(posts, id, { body }) {
    const post = posts.find((each) => each.id === id);
    if (!post) throw new Refused(404, 'Not Found');
    if (post.user.login !== this.account) throw new Refused(403, 'Must have admin rights');
    return { json: Object.assign(post, { body: this.post(this.account, body).body }) };
  }

  private page(items, url) {
    const size = Math.min(this.pageSize, Number(url.searchParams.get('per_page') ?? 30));
    const page = Number(url.searchParams.get('page') ?? 1);
    const next = `<${url.origin}/repositories/1/pulls/7?per_page=${size}&page=${page + 1}>; rel="next"`;
    const headers = this.linksPages && page * size < items.length ? { Link: next } : {};
    return { json: items.slice((page - 1) * size, page * size), headers };
  }

  private contents(route, url) {
    const name = `${url.searchParams.get('ref')}:${decodeURIComponent(route.slice('/contents/'.length))}`;
    const { root: cwd, sandbox } = this.repository;
    try {
      const bytes = execFileSync('git', ['show', name], { cwd, env: sandbox.env, stdio: 'pipe' });
      return { json: { type: 'file', encoding: 'base64', content: bytes.toString('base64') } };
    } catch {
      throw new Refused(404, 'Not Found');
    }
  }
}

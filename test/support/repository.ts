import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';

const IDENTITY = ['-c', 'user.name=Dev', '-c', 'user.email=dev@example.test'];

/** A real git repository in a sandbox. Names are relative to it. */
export class Repository {
  sandbox;
  root;

  constructor(sandbox, folder = '.') {
    this.sandbox = sandbox;
    this.root = sandbox.path(folder);
  }

  /** With `files`, these are its first commit. */
  static init(sandbox, files?, folder = '.') {
    const repository = new Repository(sandbox, folder);
    fs.mkdirSync(repository.root, { recursive: true });
    repository.git('init', '--initial-branch=main', '--template=');
    return files ? repository.write(files).commit() : repository;
  }

  git(...args) {
    const options = { cwd: this.root, env: this.sandbox.env, stdio: 'pipe' } as const;
    return execFileSync('git', [...IDENTITY, '-c', 'gc.auto=0', ...args], {
      ...options,
      maxBuffer: Infinity,
    }).toString();
  }

  path(name) {
    return path.join(this.root, name);
  }

  /** `null` deletes a file. */
  write(files) {
    for (const [name, content] of Object.entries(files)) {
      if (content === null) fs.rmSync(this.path(name), { recursive: true, force: true });
      else this.sandbox.write(this.path(name), content);
    }
    return this;
  }

  move(from, to) {
    fs.mkdirSync(path.dirname(this.path(to)), { recursive: true });
    fs.renameSync(this.path(from), this.path(to));
    return this;
  }

  commit(...options) {
    this.git('add', '--all');
    this.git('commit', '--quiet', '--allow-empty', '--message=Work', ...options);
    return this;
  }

  /** The bytes and times of everything in it, `.git` included. */
  fingerprint() {
    const names = fs.readdirSync(this.root, { recursive: true, encoding: 'utf8' });
    return ['.', ...names.sort()].map((name) => {
      const stats = fs.lstatSync(this.path(name));
      const bytes = stats.isFile() ? fs.readFileSync(this.path(name)) : '';
      const hash = createHash('sha1').update(bytes).digest('hex');
      return `${name} ${stats.mtimeMs} ${stats.ctimeMs} ${hash}`;
    });
  }
}

/** Lines that no other text has. */
export const numbered = (word, count = 10) =>
  Array.from({ length: count }, (_, index) => `${word} line ${index + 1}\n`).join('');

import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { SignoffError } from '../core/errors';
import type { Summary } from '../core/summary';
import { Blobs, hashOf } from './blobs';
import { Drafts } from './drafts';
import { createOnce, listNames, readIfPresent, replaceFile } from './files';
import { signoffHome } from './home';
import { Journal } from './journal';
import { Presence } from './presence';
import { Sessions } from './sessions';
import { Summaries } from './summaries';
import { ThreadIds } from './thread-ids';

const REVIEW_ID = /^[0-9a-z]{1,32}$/;

/** Everything under `SIGNOFF_HOME`. Nothing is created there until something is written. */
export class Store {
  readonly blobs: Blobs;
  readonly presence: Presence;
  readonly sessions: Sessions;
  readonly summaries: Summaries;
  readonly threadIds: ThreadIds;

  constructor(readonly home = signoffHome()) {
    this.blobs = new Blobs(path.join(home, 'blobs'));
    this.presence = new Presence(path.join(home, 'presence'));
    this.sessions = new Sessions(home);
    this.summaries = new Summaries(path.join(home, 'summaries'));
    this.threadIds = new ThreadIds(path.join(home, 'threads'));
  }

  /** The journal of a review, which is empty if the review is new. */
  journal(id: string): Journal {
    return new Journal(id, this.folderOf(id, 'events'), (journal) => this.summaries.write(journal));
  }

  existingJournal(id: string): Journal {
    const journal = REVIEW_ID.test(id) ? this.journal(id) : undefined;
    if (journal?.position) return journal;
    throw new SignoffError(
      'not-found',
      `There is no review "${id}". Run \`signoff list\` for the ids.`,
    );
  }

  drafts(id: string): Drafts {
    return new Drafts(this.folderOf(id, 'drafts'), () => this.summaries.touch(id));
  }

  summary(id: string): Summary | undefined {
    if (!REVIEW_ID.test(id)) return undefined;
    const cached = this.summaries.read(id, this.folderOf(id, 'events'));
    if (cached) return cached;
    const journal = this.journal(id);
    return journal.position > 0 ? this.summaries.write(journal) : undefined;
  }

  ids(): string[] {
    return listNames(path.join(this.home, 'reviews'));
  }

  /** The most recently changed first. */
  list(): Summary[] {
    return this.ids()
      .flatMap((id) => this.summary(id) ?? [])
      .sort((a, b) => b.updatedAt - a.updatedAt);
  }

  reviewOfSubject(key: string): string | undefined {
    const id = readIfPresent(this.subjectPath(key));
    return id !== undefined && REVIEW_ID.test(id) ? id : undefined;
  }

  newId(): string {
    return randomBytes(5).toString('hex');
  }

  /** The id of the review on a subject. Callers that race to start one get the same id. */
  claimSubject(key: string): string {
    const known = this.reviewOfSubject(key);
    if (known) return known;
    const id = this.newId();
    if (createOnce(this.subjectPath(key), id)) return id;
    return this.reviewOfSubject(key) ?? this.assignSubject(key, id);
  }

  assignSubject(key: string, id: string): string {
    if (this.reviewOfSubject(key) !== id) replaceFile(this.subjectPath(key), id, { durable: true });
    return id;
  }

  releaseSubject(key: string): void {
    fs.rmSync(this.subjectPath(key), { force: true });
  }

  private subjectPath(key: string): string {
    return path.join(this.home, 'subjects', hashOf(key));
  }

  folderOf(id: string, part: 'events' | 'drafts' | 'scripts' | 'storage'): string {
    return path.join(this.home, 'reviews', id, part);
  }
}

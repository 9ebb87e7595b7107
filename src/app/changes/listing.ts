import { describeError, SignoffError } from '../../core/errors';
import { ignoring } from '../../core/files/ignore';
import { SCOPE_LABELS } from '../../core/files/labels';
import {
  lastDecisionOnChanges,
  type ChangesSubject,
  type Decision,
  type Scope,
} from '../../core/model';
import { compareMoments, type Moment } from '../../core/moments';
import { countOf } from '../../core/text/words';
import { displayPath, isInside } from '../../workspace/paths';
import type { LiveReview } from '../live-review';
import { checkAgainstPlan, type PlanMatch } from './against-plan';
import { commitBaseline, snapshotBaseline, type Baseline } from './baseline';
import {
  describe,
  keyOfChange,
  withRenames,
  type ChangedFile,
  type Description,
} from './changed-file';
import { withDocuments } from './changed-documents';
import { compare, type Difference } from './compare';
import { Budget } from './contents';
import { windowWith } from './folders';
import { followRenames, followViewed } from './follow-renames';
import { editsFor, firstEdits, type SessionEdit } from './session-edits';
import { readSnapshot, type Look } from './snapshot';
import { freshLook } from './tracking';
import { offBranchProblem } from './off-branch';

export type ListedFile = ChangedFile & Description;

/** A review's changes at one moment. */
export interface Listing {
  /** What it was made for. */
  subject: ChangesSubject;
  label: string;
  problem?: string;
  notices: string[];
  /** By absolute path, in the order in which they are shown. */
  files: Map<string, ListedFile>;
  plan?: PlanMatch;
  hasSession: boolean;
  sinceVerdict?: { round: number; hasChanges: boolean };
  /** What the scope `round` leaves out of work that is not approved yet, and the scope that has it. */
  earlier?: { scope: Scope; files: ChangedFile[] };
  /** What a snapshot of this moment needs. */
  look: Look;
  roots: string[];
  looseFiles: Set<string>;
  descriptions: Map<string, Description>;
}

interface Found {
  files: ChangedFile[];
  notices: string[];
  base?: string;
}

/** Looks at the disk, and leaves the result in `live.listing`. A failure is the listing's `problem`. */
export async function listChanges(live: LiveReview, look?: Look): Promise<void> {
  live.journal.refresh();
  const subject = live.review.changes;
  const fresh = look ?? freshLook(live.store, live.listing?.look.contents);
  const listing = subject && (await new Lister(live, subject, fresh).list());
  // Another scope may have been chosen meanwhile.
  if (live.review.changes === subject) live.listing = listing;
  else if (live.listing?.subject !== live.review.changes) await listChanges(live);
}

class Lister {
  private readonly found = new Map<string, Promise<Found>>();
  private readonly roots: Set<string>;
  private readonly looseFiles = new Set<string>();
  private own: SessionEdit[] = [];
  private others: SessionEdit[] = [];

  constructor(
    private readonly live: LiveReview,
    private readonly subject: ChangesSubject,
    private readonly look: Look,
  ) {
    this.roots = new Set(subject.folders);
  }

  async list(): Promise<Listing> {
    const { live, subject, look } = this;
    const { review } = live;
    ({ own: this.own, others: this.others } = await editsFor(live.store, review, subject.folders));
    const listing: Listing = {
      subject,
      label:
        subject.scope === 'round' ? `Since round ${subject.since}` : SCOPE_LABELS[subject.scope],
      notices: [],
      files: new Map(),
      hasSession: review.tracking !== undefined || this.own.length > 0,
      look,
      roots: [],
      looseFiles: this.looseFiles,
      descriptions: new Map(),
    };
    const offBranch = offBranchProblem(review);
    if (offBranch !== undefined) return { ...listing, problem: offBranch };
    try {
      await this.fill(listing, await this.inScope());
    } catch (error) {
      listing.problem = describeError(error);
    }

    const last = lastDecisionOnChanges(review);
    const sinceVerdict = last && (await this.since(last).catch(() => undefined));
    if (sinceVerdict) {
      // By the file's time too, as an approval may be of text that an editor has yet to save.
      const isRevised = ({ approvedIn, after }: ChangedFile): boolean =>
        approvedIn === last.round && (after?.mtime ?? 0) > last.at;
      const hasChanges =
        sinceVerdict.files.length > 0 || [...listing.files.values()].some(isRevised);
      listing.sinceVerdict = { round: last.round, hasChanges };
    }
    if (subject.scope === 'round' && last?.verdict !== 'approved')
      listing.earlier = await this.beforeRound(listing).catch(() => undefined);
    followRenames(live, [...(sinceVerdict?.files ?? []), ...listing.files.values()]);
    followViewed(live, [...listing.files.values()]);
    if (review.tracking?.approvedIn !== undefined) {
      const all = await this.ofSession().catch(() => undefined);
      listing.plan = all && (await checkAgainstPlan(live, all.files));
    }
    for (const { file } of this.own) this.looseFiles.add(file);
    return { ...listing, roots: [...this.roots] };
  }

  private async beforeRound({ hasSession, files }: Listing): Promise<Listing['earlier']> {
    const scope = hasSession ? 'session' : 'uncommitted';
    const all = this.withoutIgnored((await this.inScope(scope)).files);
    return { scope, files: all.filter(({ file }) => !files.has(file)) };
  }

  private inScope(scope = this.subject.scope): Promise<Found> {
    const { since, folders } = this.subject;
    if (scope === 'session') return this.ofSession();
    if (scope !== 'round') {
      return this.find(scope, () =>
        commitBaseline(this.look.scan, folders, scope === 'branch' ? this.subject : undefined),
      );
    }
    const decision = this.live.review.decisions.find(({ round }) => round === since);
    if (decision?.snapshot) return this.since(decision);
    throw new SignoffError(
      'not-found',
      `Round ${since} is missing from the store. Choose another scope.`,
    );
  }

  private async ofSession(): Promise<Found> {
    const { tracking } = this.live.review;
    const found = await this.since(tracking ?? { at: 0 });
    const warning =
      'No snapshot was taken before this session, so what its shell commands changed is not listed. "Uncommitted" has that too.';
    return tracking ? found : { ...found, notices: [...found.notices, warning] };
  }

  private async since(moment: Moment & Pick<Decision, 'snapshot'>): Promise<Found> {
    const { snapshot, at } = moment;
    const edited = firstEdits(this.own, moment);
    const found = await this.find(`${snapshot} ${at}`, () =>
      snapshotBaseline(
        snapshot === undefined ? undefined : readSnapshot(this.live.store.blobs, snapshot),
        edited,
        at,
      ),
    );
    const theirs = new Set(
      this.others.filter((edit) => compareMoments(edit, moment) >= 0).map(({ file }) => file),
    );
    const files = found.files.filter(({ file }) => edited.has(file) || !theirs.has(file));
    if (files.length === found.files.length) return { files, notices: found.notices };
    const which = `${countOf(found.files.length - files.length, 'file')} that only another agent session edited`;
    if (this.own.length > 0) return { files, notices: [...found.notices, `Left out: ${which}.`] };
    const guess = `Listed too: ${which}. This session edited none, so that one may have carried out its plan.`;
    return { files: found.files, notices: [...found.notices, guess] };
  }

  private find(key: string, baselineOf: () => Baseline | Promise<Baseline>): Promise<Found> {
    const work = async (): Promise<Found> => {
      const baseline = await baselineOf();
      for (const root of baseline.trees.keys()) this.roots.add(root);
      for (const file of baseline.loose.keys()) this.looseFiles.add(file);
      const { differences, notices } = await compare(baseline, this.look, this.subject.folders);
      const { documents } = this.live.review;
      // A document is compared with what was approved, unless it is gone and so may have been renamed.
      const isCode = ({ file, after }: Difference): boolean =>
        !(after && documents.some((document) => document.file === file)) &&
        !this.look.scan.skipped.some((folder) => file.startsWith(folder) && isInside(folder, file));
      return {
        files: withRenames(differences.filter(isCode)),
        notices,
        base: baseline.base,
      };
    };
    const found = this.found.get(key) ?? work();
    this.found.set(key, found);
    return found;
  }

  private withoutIgnored(files: ChangedFile[]): ChangedFile[] {
    const { store, review } = this.live;
    const patterns = windowWith(store, review.root)?.ignore ?? [];
    if (patterns.length === 0) return files;
    const isIgnored = ignoring(patterns);
    return files.filter(
      ({ path, file, root }) =>
        !isIgnored(path) && (root === review.root || !isIgnored(displayPath(review.root, file))),
    );
  }

  private async fill(listing: Listing, { files, notices, base }: Found): Promise<void> {
    const earlier = this.live.listing;
    const shown = this.withoutIgnored(files);
    const hidden = files.length - shown.length;
    listing.notices =
      hidden > 0
        ? [...notices, `Left out by the ignore patterns: ${countOf(hidden, 'file')}.`]
        : notices;
    if (base !== undefined) listing.label = `This branch against ${base}`;
    const budget = new Budget();
    for (const change of withDocuments(this.live, shown, this.look.contents, [...this.roots])) {
      const key = keyOfChange(change);
      const description = earlier?.descriptions.get(key) ?? describe(change);
      listing.descriptions.set(key, description);
      listing.files.set(change.file, { ...change, ...description });
      await budget.breathe();
    }
  }
}

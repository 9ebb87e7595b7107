import { checklistAnswer } from '../../core/checklist/fold';
import { resultOf } from '../../core/checklist/model';
import type { Disposable } from '../../store/watch';
import { filesOfChecks, restampChecks, signatureOf } from '../checklist/stamps';
import type { LiveReview } from '../live-review';
import { recheckWritten, writtenFiles, type UnsavedText } from '../rigs/written';

/** A check can name whole folders, which are cheaper to look at now and then than to watch. */
const POLL_MS = 1000;

/** Keeps true what answers say of files: that a check's are as they were marked, and that a rig's values are written. */
export class AnswerFollower implements Disposable {
  private readonly timer: NodeJS.Timeout;
  private signature = '';

  constructor(
    private readonly live: LiveReview,
    private readonly unsavedText: UnsavedText,
    /** Runs a look, reports its failure, and shows what it found. */
    run: (look: () => void) => void,
  ) {
    this.timer = setInterval(() => run(() => this.look()), POLL_MS).unref();
  }

  /** It reads the files only if one of them seems to have changed. */
  look(): void {
    const { live } = this;
    const { entries } = checklistAnswer(live.review);
    const sheets = [...new Set(writtenFiles(live))];
    const files = [
      ...filesOfChecks(live, (id) => resultOf(entries.get(id)) !== undefined),
      ...sheets,
    ];
    const signature = JSON.stringify([files.map(signatureOf), sheets.map(this.unsavedText)]);
    if (signature === this.signature) return;
    this.signature = signature;
    restampChecks(live);
    recheckWritten(live, this.unsavedText);
  }

  dispose(): void {
    clearInterval(this.timer);
  }
}

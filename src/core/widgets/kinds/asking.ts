import type { Widget } from '../widget';
import { approvalList } from './approval-list';
import { codeReview } from './code-review';
import { comparison } from './comparison-3-up';
import { emailDigest } from './email-digest';
import { feedbackCorrector } from './feedback-corrector';
import { form } from './form';
import { promptTuner } from './prompt-tuner';
import { qAndA } from './q-and-a';
import { QUESTIONS } from './question';
import { textRedline } from './text-redline';

/** The widgets that ask for decisions and words. */
export const ASKING: Widget[] = [
  approvalList,
  codeReview,
  comparison,
  emailDigest,
  feedbackCorrector,
  form,
  promptTuner,
  qAndA,
  ...QUESTIONS,
  textRedline,
];

import { openReview } from '../../src/app/open';
import { Store } from '../../src/store/store';
import { Repository } from '../support/repository';
import { Reviewer } from '../support/review';
import { CLI } from '../support/sandbox';
import { isolated, timed } from './in-process';
import { commentsOn, planOf } from './plans';
import { interleaved, ratioRow } from './report';

/** Adds reviews of a short plan, each with a comment and a verdict, until the store has `count`. */
export function fillStore(sandbox, count, store = sandbox.store) {
  for (let number = store.ids().length; number < count; number++) {
    const file = sandbox.write(`../stored/${number}.md`, planOf(`Stored ${number}`, 20));
    const { id } = openReview(store, [file], sandbox.path('../stored')).review;
    new Reviewer(store, id).say('Why?', { on: 'every row' }).decide('dismissed');
  }
}

const REPORT_PEAK = "process.on('exit', () => console.error(process.resourceUsage().maxRSS))";

/** The whole process's time and peak memory. `prepare` makes the input of a size, and returns how to run on it. */
async function tenfoldRows(sandbox, name, size, prepare) {
  const command = [process.execPath, '--require', sandbox.write('../peak.cjs', REPORT_PEAK), CLI];
  const megabytes = {};
  const caseOf = async (key, count) => {
    const [args, options] = await prepare(count);
    return timed(async () => {
      const { code, stderr } = await sandbox.run(args, { ...options, command });
      if (code !== 0) throw new Error(stderr);
      megabytes[key] = Number(/(\d+)\n$/.exec(stderr)[1]) / 1024;
    });
  };
  const ms = await interleaved(5, {
    tenth: await caseOf('tenth', size / 10),
    whole: await caseOf('whole', size),
  });
  const ratio = megabytes.whole / megabytes.tenth;
  const time = ratioRow(name, ms.whole, ['a tenth', ms.tenth], 12);
  const memory = `${megabytes.whole.toFixed(0)} MB, ${ratio.toFixed(2)}×`;
  return { ...time, measured: `${time.measured}; ${memory}`, met: time.met && ratio <= 12 };
}

export const sizeRows = () => isolated(measure);

async function measure(sandbox) {
  const revisedReview = async (lines) => {
    const [name, text] = [`plan-${lines}.md`, planOf('Plan', lines)];
    sandbox.write(name, text);
    const { id } = await sandbox.json(['review', name, '--no-wait']);
    const input = JSON.stringify(commentsOn(name, text, lines / 10));
    await sandbox.json(['comment', '--review', id, '--batch', '-'], { input });
    sandbox.write(name, `A new start.\n\n${text.replaceAll('in pages', 'page by page')}`);
    return [['feedback', id]];
  };
  const longJournal = (count) => {
    const file = sandbox.write(`journal-${count}.md`, planOf(`Journal ${count}`, 20));
    const reviewer = new Reviewer(sandbox.store, openReview(sandbox.store, [file], '/').review.id);
    for (let number = 0; number < count; number++) reviewer.say(`Why ${number}?`, { on: 'row' });
    return [['show', reviewer.live.review.id, '--json']];
  };
  const changedFiles = (count) => {
    const files = (text) =>
      Object.fromEntries(
        Array.from({ length: count }, (_, at) => [
          `${at % 100}/${at}.ts`,
          `${text} ${at}\n`.repeat(20),
        ]),
      );
    const { root } = Repository.init(sandbox, files('old'), `../work-${count}`).write(
      files('newer'),
    );
    return [['review', '--changes', '--no-wait'], { cwd: root }];
  };
  const storedReviews = (count) => {
    const store = new Store(sandbox.path(`../store-${count}`));
    fillStore(sandbox, count, store);
    return [['list'], { env: { SIGNOFF_HOME: store.home } }];
  };
  return [
    await tenfoldRows(
      sandbox,
      '`feedback` on 50,000 revised lines with 5,000 comments',
      50_000,
      revisedReview,
    ),
    await tenfoldRows(sandbox, '`show` on a journal of 2,000 entries', 2000, longJournal),
    await tenfoldRows(sandbox, '`review --changes` on 10,000 changed files', 10_000, changedFiles),
    await tenfoldRows(sandbox, '`list` of 2,000 reviews', 2000, storedReviews),
  ];
}

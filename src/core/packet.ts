import { isRejected, type Focus, type Revert, type Verdict } from './model';
import { threadSections, type PacketThread } from './packet-threads';
import { toLf } from './text/line-ends';
import { codeSpan, fenced, nameInLine } from './text/quoting';
import { oneLine, withoutControls } from './text/words';

export { fenced };

/** What the person decided in one widget. */
export interface PacketAnswer {
  title: string;
  path: string;
  line?: number;
  /** Each is one instruction. They may run over several lines. */
  points: string[];
  /** Something to know about the points as a whole. */
  remark?: string;
}

export interface PacketChecklist {
  title: string;
  /** The file that it came from. Absent for stdin. */
  path?: string;
  sections: string[];
  /** Whether there is a failure or a note among the results. */
  hasPoints: boolean;
  /** Whether any result is new to the agent. */
  isUnsent?: boolean;
}

export interface PacketInput {
  review: string;
  /** The documents. */
  paths: string[];
  /** The documents, unless it says otherwise. */
  focus?: Focus;
  round: number;
  verdict: Verdict | null;
  /** It is copied out of an exported page, where no verdict is given and nobody waits for replies. */
  isCopy?: boolean;
  threads: PacketThread[];
  edits: { path: string; diff: string; saved: boolean }[];
  answers?: PacketAnswer[];
  checklist?: PacketChecklist;
  /** Set if the verdict is on changes, and none is listed. `since` is the round that the list starts from. */
  emptyList?: { label: string; since?: number; hasFailed: boolean };
  reverts?: {
    what: Revert['what'];
    since?: number;
    path: string;
    restoredPath: string;
    diff?: string;
    /** Whether the file still shows it: `undone` if the change is back, and `unknown` if it is rewritten. */
    standing?: 'holds' | 'undone' | 'unknown';
  }[];
}

const MARK = /\(Signoff review ([0-9a-z]+), round (\d+)\)/g;

const VERDICT_WORDS: Record<Verdict, string> = {
  approved: 'approved',
  'changes-requested': 'changes requested',
  dismissed: 'dismissed',
};

export function verdictWords(verdict: Verdict | null): string {
  return verdict ? VERDICT_WORDS[verdict] : 'no verdict yet';
}

export function hasFeedback({
  threads,
  edits,
  answers = [],
  reverts = [],
  checklist,
}: PacketInput): boolean {
  return (
    checklist?.isUnsent === true ||
    threads.filter((thread) => !isRejected(thread)).length +
      edits.length +
      answers.length +
      reverts.length >
      0
  );
}

/** The one message that an agent gets, whatever the route. It must make sense without the panel. */
export function buildPacket(input: PacketInput): string {
  const { review, round, verdict } = input;
  const sections =
    verdict === 'dismissed'
      ? []
      : [
          ...threadSections(input.threads.filter((thread) => !isRejected(thread))),
          ...answerSection(input),
          ...revertSections(input),
          ...editSection(input),
        ];
  const checklist = verdict === 'dismissed' ? undefined : input.checklist;
  const context = verdict === 'dismissed' ? [] : threadSections(input.threads.filter(isRejected));
  if (input.isCopy) {
    const all = [...(checklist?.sections ?? []), ...sections];
    const ask = all.length > 0 ? 'Act on each point above.' : 'I have no comments so far.';
    return `${unmarked([`# Feedback on ${subjectOf(input)}`, ...all, ...context, `${ask} This is not an approval.`])}\n`;
  }
  const title = `# Review of ${subjectOf(input)}, round ${round}: ${verdictWords(verdict)}`;
  const step = nextStep(input, sections.length > 0 || checklist?.hasPoints === true);
  const body = unmarked([title, ...(checklist?.sections ?? []), ...sections, ...context, step]);
  return `${body} (Signoff review ${review}, round ${round})\n`;
}

/** A packet that goes out ahead of the later round `by`: its points stay, and its verdict and next step go. */
export function overruled(packet: string, by: number): string {
  const [title = '', ...parts] = packet.split('\n\n');
  const mark = parts.pop()?.match(MARK)?.at(-1) ?? '';
  const step = `Round ${by} below has the verdict that holds.${parts.length > 0 ? ' The points above go with it.' : ''}`;
  return `${[title.replace(/: [^:]*$/, `: replaced by round ${by}`), ...parts, step].join('\n\n')} ${mark}\n`;
}

/** Joins a packet's parts. The mark of another packet in them would count as that one's delivery. */
function unmarked(parts: string[]): string {
  return parts.join('\n\n').replace(MARK, '(Signoff review $1; round $2)');
}

function subjectOf({ focus = 'documents', paths, checklist }: PacketInput): string {
  const documents = paths.map(nameInLine).join(', ');
  switch (focus) {
    case 'documents':
      return documents;
    case 'changes':
      return `your changes${documents && ` for ${documents}`}`;
    case 'checklist':
      return `the checklist ${JSON.stringify(oneLine(checklist?.title ?? ''))}`;
  }
}

/** Recognises the packets in a prompt, which proves that they reached the agent. */
export function packetsIn(prompt: string): { review: string; round: number }[] {
  return [...prompt.matchAll(MARK)].map((match) => ({
    review: match[1] ?? '',
    round: Number(match[2]),
  }));
}

const PLAIN_APPROVALS: Record<Focus, string> = {
  documents: 'Go ahead as planned.',
  changes: 'I accept these changes as they are.',
  checklist: 'I accept the work with these results.',
};

function howToAskAgain({ focus = 'documents', checklist }: PacketInput): string {
  if (focus === 'documents') return 'before you go ahead';
  if (focus === 'changes') return 'with `signoff review --changes`';
  const path = oneLine(checklist?.path ?? '-');
  const word = /^[\w./:-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
  return `with ${codeSpan(`signoff checklist ${word}`)}, keeping the checklist's title, ids and wording`;
}

/** The agent may have worked where the list did not look, and must not take that work for approved. */
function emptyListWords({
  label,
  since,
  hasFailed,
}: NonNullable<PacketInput['emptyList']>): string {
  const list = `The list of changes (${JSON.stringify(oneLine(label))})`;
  const covered =
    since === undefined ? 'I saw no changes' : `I accept the work as it was in round ${since}`;
  const others = since === undefined ? 'any' : 'any since';
  return `${list} ${hasFailed ? 'could not be made' : 'was empty'}, so ${covered}. If you made ${others} that I have not reverted, they are not approved: ask again from the folder that has them, or with another \`--scope\`.`;
}

function nextStep(input: PacketInput, hasFeedback: boolean): string {
  const { verdict, threads, focus = 'documents' } = input;
  const again = howToAskAgain(input);
  const howToReply =
    threads.length > 0 ? ' To answer a thread, run `signoff reply <id> "<answer>"`.' : '';
  switch (verdict) {
    case 'approved':
      if (input.emptyList)
        return `${emptyListWords(input.emptyList)}${hasFeedback ? ` Follow the notes above.${howToReply}` : ''}`;
      return hasFeedback
        ? `Go ahead, and follow these notes as you do. No further review is needed.${howToReply}`
        : PLAIN_APPROVALS[focus];
    case 'changes-requested':
      return hasFeedback
        ? `Deal with every point above, then ask for review again ${again}.${howToReply}`
        : 'I left no comments. Ask me what to change before you go ahead.';
    case 'dismissed':
      return 'I closed the review without deciding. This is not an approval: ask me how to go on.';
    case null:
      return 'The review is still open. This is not an approval.';
  }
}

/** Indented as a whole, so that nothing in it can start a heading or a thread. */
export function listItem(text: string): string {
  const lines = withoutControls(toLf(text))
    .trimStart()
    .split(/[\n\u2028\u2029]/);
  // An item must start with its words: after space the indent would be too short, and dashes alone are a rule.
  return `- ${/^[- \t]+$/.test(lines[0] ?? '') ? '\\' : ''}${lines.join('\n  ')}`;
}

function answerSection({ answers = [] }: PacketInput): string[] {
  const items = answers.map(({ title, path, line, points, remark }) => {
    const heading = `### ${oneLine(title)} (${nameInLine(path)}${line === undefined ? '' : `:${line}`})`;
    return [heading, ...(remark ? [remark] : []), ...points.map(listItem)].join('\n');
  });
  return items.length > 0 ? [`## Decisions\n${items.join('\n\n')}`] : [];
}

const REVERT_HEADINGS = {
  holds: 'Changes I reverted (already done: read the files again, and do not redo these)',
  undone: 'Changes I reverted that are back in the files (take them out again)',
  unknown: 'Changes I reverted in files that have changed since (check that they are still out)',
};

function revertSections({ reverts = [] }: PacketInput): string[] {
  const items = reverts.map(
    ({ what, since, path, restoredPath, diff = '', standing = 'holds' }) => {
      const said = {
        hunk: `I took back one of your changes, like this:\n${fenced(diff, 'diff')}`,
        added: 'I deleted this file, which you had added.',
        modified:
          since === undefined
            ? 'I took back all of your changes to this file.'
            : `I put this file back as it was at my verdict of round ${since}.`,
        deleted: 'I brought back this file, which you had deleted.',
        renamed: `I moved this file back to ${nameInLine(restoredPath)}, with the text that it had there.`,
      };
      return { standing, text: `${nameInLine(path)}: ${said[what]}` };
    },
  );
  return Object.entries(REVERT_HEADINGS).flatMap(([standing, heading]) => {
    const texts = items.filter((item) => item.standing === standing).map(({ text }) => text);
    return texts.length > 0 ? [`## ${heading}\n${texts.join('\n\n')}`] : [];
  });
}

function editSection({ edits }: PacketInput): string[] {
  const items = edits.map(({ path, diff, saved }) => {
    const state = saved
      ? 'already in the file: read it again and keep them'
      : 'not saved in the file: apply them';
    return `${nameInLine(path)} (${state})\n${fenced(diff, 'diff')}`;
  });
  return items.length > 0 ? [`## Edits I made\n${items.join('\n\n')}`] : [];
}

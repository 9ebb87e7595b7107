import { editInResult } from '../../src/agents/claude/edits';
import { CONVERSATIONS } from '../../src/agents/conversations';
import { patchedFiles } from '../../src/agents/tool-calls';
import { undoDiff } from '../../src/agents/undo-diff';
import { withFileInKey } from '../../src/app/export/names';
import { readCopy } from '../../src/app/export/import';
import { SpanMapper } from '../../src/core/anchors/span-mapper';
import { compareBlocks } from '../../src/core/changes/compare';
import { layOut } from '../../src/core/changes/layout';
import { splitIntoParts } from '../../src/core/critique/parts';
import { placeFinding } from '../../src/core/critique/placing';
import { readCritique } from '../../src/core/critique/reply';
import { unifiedDiff } from '../../src/core/diff';
import { familyOf, specifiersIn } from '../../src/core/discover/imports';
import { holdsSecret, isSkippedPath } from '../../src/core/discover/skipped';
import { termsOf } from '../../src/core/discover/terms';
import { isPlan, planIn } from '../../src/core/drafting/plan-text';
import { emailHtml } from '../../src/core/export/email';
import { ignoring } from '../../src/core/files/ignore';
import { CritPlacer, critComment, standInText } from '../../src/core/import/crit-comments';
import { readCritFile } from '../../src/core/import/crit-file';
import { plannotatorRemarks } from '../../src/core/import/plannotator';
import { VisibleText } from '../../src/core/markdown/find';
import { classifyLink, looksLikePath } from '../../src/core/markdown/links';
import { parseMarkdown } from '../../src/core/markdown/parse';
import { documentTitle } from '../../src/core/markdown/title';
import { buildPacket, packetsIn } from '../../src/core/packet';
import { checkFiles } from '../../src/core/plan-check/files';
import { readPlan } from '../../src/core/plan-check/read-plan';
import { sectionHints } from '../../src/core/plan-check/sections';
import { readOutline } from '../../src/core/planc/comments';
import { editsForMarks } from '../../src/core/planc/marks';
import { threadAsLine } from '../../src/core/planc/thread-line';
import { pullRequestAt, remoteRepository } from '../../src/core/pull-requests/addresses';
import { splitSuggestion, tidied } from '../../src/core/pull-requests/fences';
import { excerptOf, readPatch } from '../../src/core/pull-requests/patch';
import { linkIn, parseLink } from '../../src/core/share/link';
import { Lines } from '../../src/core/text/lines';
import { yamlIn } from '../../src/core/text/reply-body';
import { editBytes } from '../../src/workspace/edit-bytes';

/*
 * Everything that reads text from a plan, an import or an agent, each with the tokens of its syntax.
 * The fuzz test shuffles the tokens, and the growth benchmark repeats them.
 */

const COMMON = [' ', '\t', '\n', '\n\n', 'a', 'a ', 'a\n', '1', '\u00a0', '\u2028', '漢', '\ud83d'];
const tokens = (list) => list.split('¦');

const INLINES = tokens(
  '*¦**¦*a ¦_¦_a ¦a* ¦~¦~~a ¦`¦`a``¦[¦]¦[a]¦[a](¦](¦![¦(¦)¦[^a]¦\\¦&¦&amp;¦<¦>¦<a ¦<b>¦</i>¦<a b="¦<!--¦<?¦www.¦http://a.b¦a@¦.¦**「',
);
const BLOCKS = tokens(
  '#¦# a\n¦=¦-¦---\n¦a: b\n¦- ¦- a\n¦1. a\n¦- [ ] ¦> ¦> a\n¦> [!NOTE]\n¦```¦```\n¦~~~¦    a\n¦|¦|a¦|-¦a|b\n-|-\n¦a|b\n¦[a]: b\n¦[^a]: b\n¦<div>¦<div>\n\n¦:::question\n¦:::\n¦```signoff:a\n',
);
const MARKDOWN = [...INLINES, ...BLOCKS];
const DIFF = tokens('@@ -1 +1 @@\n¦@@ -0,0 +2,0 @@\n¦@@ -¦+a\n¦-a\n¦ a\n¦\\ No newline\n¦\r\n');

const said = (text, role = 'person') => ({ author: { role, name: text }, text, images: [], at: 0 });
const whole = (text) => ({ start: 0, end: text.length });
/** The text with a change in its middle and at each end. */
const revised = (text) => `x${text.slice(0, text.length / 2)} y ${text.slice(text.length / 2)}z`;

export const PARSERS = {
  Markdown: [MARKDOWN, parseMarkdown],
  'the plan check': [
    tokens(
      '`a/x.ts` ¦a.ts, ¦a/¦.¦:1¦(¦（¦：¦Create ¦and ¦Files:\n¦# a\n¦- a/x.ts\n¦- [x] a\n¦|a¦a|b\n-|-\n¦<step>¦</step>¦<file>¦<a b="c"/>¦[¦`¦删除',
    ),
    (text) => {
      const plan = readPlan(text);
      return [checkFiles(plan.mentions, new Map()), sectionHints(plan)];
    },
  ],
  titles: [
    tokens('# ¦#¦---\n¦title:¦"¦=¦```¦[¦<title>¦<title ¦&#99999;¦&#xd800;'),
    (text) => ['a.md', 'a.html', 'a.rig.yaml'].map((name) => documentTitle(name, text)),
  ],
  'link targets': [
    tokens('/¦\\¦:¦:1¦#¦L1¦-¦%¦?¦.¦file://¦http:'),
    (text) => [classifyLink(text), looksLikePath(text)],
  ],
  search: [
    tokens('(¦\\¦*¦-'),
    (text) => [' a', text.slice(0, 50)].map((query) => visible(text).find(query, 1000)),
  ],
  anchors: [
    tokens('- ¦> ¦1. ¦.¦//¦one two three four\n'),
    (text) => new SpanMapper(text, revised(text)).map(whole(text)),
  ],
  comparisons: [
    tokens('- a\n¦# a\n¦*a* ¦a|b\n-|-\n¦a|b\n¦```\n¦```signoff:a\n```\n'),
    (text) => {
      const [before, after] = [text, revised(text)].map((each) => parseMarkdown(each).blocks);
      const changes = compareBlocks(before, after);
      return [layOut(changes, { sideBySide: true, keep: [] }), unifiedDiff(text, revised(text))];
    },
  ],
  packets: [
    tokens('`¦```¦#¦=¦-¦\r¦*¦<¦> ¦1. ¦(Signoff review a'),
    (text) => {
      const messages = [said(text), said(text, 'agent')];
      const threads = [{ id: 't1', kind: 'comment', path: text, quote: text, messages }];
      const packet = { review: 'a', paths: [text], round: 1, verdict: null, threads, edits: [] };
      return [packetsIn(buildPacket(packet as never)), packetsIn(text)];
    },
  ],
  mail: [
    tokens('<¦"¦<img src=a>¦[a](b)¦- a\n'),
    (markdown) => emailHtml(markdown, [{ markdown, imageOf: () => undefined }]),
  ],
  planc: [
    tokens('---\n¦status:¦labels: ¦labels: a\n¦ #¦[¦,¦"¦ - a\n¦# a\n¦> **[comment]:** ¦>¦`¦- '),
    (text) => [
      readOutline(text),
      editsForMarks(text, { status: 'done', labels: ['b'] }),
      editsForMarks(`---\n${text}\n---\n`, { status: 'done', labels: [] }),
      threadAsLine({ kind: 'comment', messages: [said(text) as never] }, text),
    ],
  ],
  'share links': [
    tokens('https://a.b¦http://¦/¦/p/¦#¦?¦id=abcdef¦&key=¦&paste=¦<¦>¦[¦.'),
    (text) => [linkIn(text), parseLink(text)],
  ],
  'saved pages': [
    tokens('<script¦ id="signoff-copy"¦<script id=signoff-copy>¦>¦<¦{"v":1}¦['),
    (text) => [withFileInKey(text, String), readCopy(text, 'It')],
  ],
  Plannotator: [
    tokens('*a* ¦- a\n¦“¦…¦&amp;¦`a` '),
    (text) => {
      const note = { kind: 'delete', text: '', author: { role: 'colleague' }, imageNames: [] };
      const annotations = [text, text.slice(0, 9)].map((quote) => ({ ...note, quote }));
      return plannotatorRemarks({ text, isHtml: false, annotations } as never, 'a.md', '');
    },
  ],
  crit: [
    tokens('```suggestion\n¦```\n¦~~~suggestion\n¦`¦*a* ¦\r¦**Explain:** ¦{"files":¦{¦['),
    (text) => {
      const [lines, quote] = [new Lines(text), text.slice(0, 2)];
      const comment = { body: text, anchor: text, quote, quote_offset: 1, start_line: 1 };
      return [
        new CritPlacer(text, { isAsReviewed: true, isMarkdown: true }).place(comment),
        critComment({ kind: 'replace', text }, lines, whole(quote), true),
        standInText([comment]),
        readCritFile(text, 'It'),
      ];
    },
  ],
  "a model's replies": [
    tokens('`¦```\n¦```md\n¦~~~¦# a\n¦{¦}¦[¦{"assessment":¦1| '),
    (text) => {
      const material = { file: 'a.md', path: 'a.md', text, passages: [whole(text)] };
      const [part] = splitIntoParts([material], 20_000);
      const finding = { quote: text.slice(0, 40), line: 1 } as never;
      return [yamlIn(text), readCritique(text), isPlan(planIn(text)), placeFinding(finding, part)];
    },
  ],
  'pull requests': [
    [...DIFF, ...tokens('```suggestion\n¦```¦https://a.b¦/¦/_git/¦/pull/1¦/-¦git@a:¦%')],
    (text) => [
      excerptOf(readPatch(text), 'RIGHT'),
      splitSuggestion(text),
      tidied(text),
      remoteRepository(text),
      pullRequestAt(text),
    ],
  ],
  discovery: [
    tokens('import ¦from ¦"¦.¦/¦_¦A¦aA¦.env.¦secret¦-----BEGIN PRIVATE KEY-----'),
    (text) => [specifiersIn, termsOf, holdsSecret, isSkippedPath, familyOf].map((f) => f(text)),
  ],
  globs: [tokens('*¦**/¦*a¦?¦/¦{¦}¦,¦{a,b}¦{a}¦{,}'), (text) => ignoring([text])('a/aa/b.ts')],
  "agents' edits": [
    [...DIFF, '*** Add File: ', '\t\t'],
    (text) => {
      const lines = text.split('\n');
      const structuredPatch = lines.map((_, at) => ({ newStart: at + 1, lines: ['-a'] }));
      return [
        undoDiff(text, text),
        patchedFiles(text),
        editInResult({ originalFile: null, structuredPatch }).undo(() => text),
      ];
    },
  ],
  "agents' messages": [
    tokens('<command-¦<command-name>¦<bash-input>¦<pasted_content id="¦<'),
    (content) => CONVERSATIONS.get('claude').entriesIn({ type: 'user', message: { content } }),
  ],
  encodings: [
    tokens('\xff\xfe¦\xfe\xff¦\xef\xbb\xbf¦\xe9¦\x82\xa0¦a\0¦\0¦\r¦\r\n'),
    (text) =>
      editBytes(Buffer.from(text, 'latin1'), 'It', () => [{ at: 0, remove: 0, insert: ['a'] }]),
  ],
} satisfies Record<string, [string[], (text: string) => unknown]>;

const visible = (text) => new VisibleText(parseMarkdown(text).blocks);

export const tokensFor = (name) => [...new Set([...COMMON, ...PARSERS[name][0]])];

import { isRecord } from '../json';
import { parseMarkdown } from '../markdown/parse';
import { isWidget, walk, type CodeBlock } from '../markdown/tree';
import { isRigPath } from '../pages/paths';
import { rigFileBlock } from '../rigs/file';
import { asRigOn, resolveRig, templateNamed } from '../rigs/resolve';
import { lineCutByComment } from '../rigs/slips';
import type { FindTemplate } from '../rigs/templates/template';
import { Lines } from '../text/lines';
import { dice, trigramsIn } from '../text/similarity';
import { truncated } from '../text/words';
import type { WidgetBlock, WidgetProblem } from './block';
import { readBody } from './body';
import type { Body } from './body/model';
import { mayHaveWidgets } from './marker';
import { withNames } from './names';
import { check } from './problems';
import { WIDGETS, widgetNamed } from './registry';

const WIDGET_FENCE = /^\s*(?:`{3,}|~{3,})\s*(?:signoff|htmd)[: ]/i;
const MOST_PROBLEMS = 50;

export interface ReadOptions {
  /** Tells a rig's own file from Markdown. */
  path?: string;
  findTemplate?: FindTemplate;
}

/** Every widget of a text. Each `key` is unique in it, and the same while its id or title is. */
export function readWidgets(
  text: string,
  { path = '', findTemplate }: ReadOptions = {},
): WidgetBlock[] {
  // Its body starts on the first line, as if the fence were on the one before.
  if (isRigPath(path)) return [{ ...readBlock(rigFileBlock(text), 0, findTemplate), line: 1 }];
  if (!mayHaveWidgets(text)) return [];
  const lines = new Lines(text);
  const blocks: WidgetBlock[] = [];
  const uses = new Map<string, number>();
  walk(parseMarkdown(text).blocks, (node) => {
    if (!isWidget(node)) return;
    const block = readBlock(node, lines.lineAt(node.start), findTemplate);
    const count = uses.set(block.key, (uses.get(block.key) ?? 0) + 1).get(block.key);
    blocks.push(count === 1 ? block : { ...block, key: `${block.key}#${count}` });
  });
  return blocks;
}

function readBlock(
  node: CodeBlock & { widget: string },
  line: number,
  findTemplate?: FindTemplate,
): WidgetBlock {
  const { start, end } = node;
  const template = widgetNamed(node.widget) ? undefined : templateNamed(node.widget, findTemplate);
  const name = template ? 'rig' : node.widget;
  const bad = (problems: WidgetProblem[]): WidgetBlock => ({
    name,
    key: name,
    start,
    end,
    line,
    takesInput: false,
    problems: problems.slice(0, MOST_PROBLEMS),
  });
  const widget = widgetNamed(name);
  if (!widget) return bad([{ line, message: unknownWidget(name) }]);
  const nested = node.lines.findIndex(
    ({ value }) => WIDGET_FENCE.test(value) && !/^\s/.test(value),
  );
  if (nested >= 0)
    return bad([
      {
        line: line + 1 + nested,
        message: 'Another widget begins inside this one. Close the fence above first.',
      },
    ]);
  if (node.isUnclosed)
    return bad([{ line, message: 'The block is never closed. Add its closing fence.' }]);

  const source = node.lines.map(({ value }) => value).join('\n');
  const cut = name === 'rig' ? lineCutByComment(source) : -1;
  if (cut >= 0)
    return bad([
      {
        line: line + 1 + cut,
        message:
          'YAML takes what follows " #" for a comment. Put this text in quotes, or below a |.',
      },
    ]);
  const body: Body = widget.read
    ? { data: widget.read(source), lineOf: () => 0, problems: [] }
    : readBody(source);
  if (body.problems.length > 0)
    return bad(body.problems.map((problem) => ({ ...problem, line: line + 1 + problem.line })));
  const given =
    name === 'rig'
      ? resolveRig(template ? asRigOn(template.name, body.data) : body.data, findTemplate)
      : { data: body.data, problems: [] };
  const { spec, problems } =
    given.problems.length > 0
      ? { problems: given.problems }
      : check(widget.schema, given.data, 'The body');
  if (problems) {
    const lineOf = (path: readonly PropertyKey[]): number =>
      line + Math.min(node.lines.length, 1 + body.lineOf(path));
    return bad(
      problems
        .slice(0, MOST_PROBLEMS)
        .map(({ path, message }) => ({ line: lineOf(path), message }))
        .sort((a, b) => a.line - b.line),
    );
  }
  const heading = widget.heading(spec);
  const id = isRecord(body.data) ? withNames(body.data, ['block_id']).block_id : undefined;
  const key =
    typeof id === 'string' || typeof id === 'number'
      ? `${name} id ${id}`
      : `${name} title ${heading.title ?? ''}`;
  return { ...bad([]), ...heading, key, takesInput: widget.feedback !== undefined, spec };
}

export function unknownWidget(name: string): string {
  const brief = truncated(name, 100);
  const likeness = (other: string): number => dice(trigramsIn(brief), trigramsIn(other));
  const [nearest = ''] = WIDGETS.map((widget) => widget.name).sort(
    (a, b) => likeness(b) - likeness(a),
  );
  const hint =
    likeness(nearest) >= 0.4 ? `Did you mean "${nearest}"?` : 'Run `signoff schema` for the list.';
  return `There is no widget "${brief}". ${hint}`;
}

import { isBlock } from '../markdown/html';
import { walk, type Element, type Node } from '../markdown/tree';
import { labelIntent, loose, saysDone, type Intent } from './labels';
import { collectMentions, type Mention, type Setting } from './mentions';
import { Passage } from './passage';

const FILE_COLUMN = /file|path|文件|路径|ファイル|パス|파일|경로/i;
const STATUS_COLUMN = /status|done|状态|状態|상태|^$/i;
const LEAD_IN = /^([^:：\n]{1,60})[:：]/;

/** Reads Markdown's blocks, passing what a heading, label or column says down to what is under it. */
export class Outline {
  readonly mentions: Mention[] = [];
  readonly headings: string[] = [];
  /** Lead-ins such as "Goal:" and the heads of columns, which can stand in for a heading. */
  readonly labels: string[] = [];

  constructor(private readonly source: string) {}

  readBlocks(nodes: readonly Node[], outer: Setting): void {
    const sections: { level: number; setting: Setting }[] = [];
    let leadIn: Intent | undefined;
    nodes.forEach((node, index) => {
      if (node.type !== 'element') return;
      const level = headingLevel(node);
      while (level && (sections.at(-1)?.level ?? 0) >= level) sections.pop();
      const section = sections.at(-1)?.setting ?? outer;
      const setting = {
        ...section,
        intent: node.tag === 'p' ? section.intent : (leadIn ?? section.intent),
      };
      leadIn = undefined;
      if (level) {
        const passage = this.passage(node);
        const isDone =
          section.isDone || saysDone(passage.text) || (level > 1 && isTickedOff(nodes, index));
        this.headings.push(passage.text);
        collectMentions(this.mentions, passage, { ...section, isDone });
        // Under a heading that names a file come remarks on that file, not further files.
        const intent = passage.paths.length > 0 ? undefined : labelIntent(passage.text);
        const inherited = passage.paths.length > 0 ? undefined : section.intent;
        sections.push({ level, setting: { intent: intent ?? inherited, isDone } });
      } else if (node.tag === 'table') {
        this.readTable(node, setting);
      } else if (node.tag === 'li') {
        this.readBlocks(node.children, { ...setting, isDone: setting.isDone || isTicked(node) });
      } else if (node.children.some(isBlock)) {
        this.readBlocks(node.children, setting);
      } else {
        leadIn = this.readParagraph(node, setting);
      }
    });
  }

  /** Returns the intent that the paragraph gives to the list or table after it. */
  private readParagraph(node: Element, setting: Setting): Intent | undefined {
    const passage = this.passage(node);
    const text = passage.text.trim();
    const isDone = setting.isDone || /^[✅✔☑]/.test(text);
    collectMentions(this.mentions, passage, { ...setting, isDone });
    const [first] = node.children;
    if (first?.type === 'element' && first.tag === 'strong')
      this.labels.push(this.passage(first).text);
    for (const line of text.split('\n')) {
      const label = LEAD_IN.exec(line)?.[1];
      if (label) this.labels.push(label);
    }
    // A list under a file's name holds remarks on that file.
    if (passage.paths.length > 0) return loose('refer');
    // An unknown lead-in may overrule the heading, as "Patterns to follow:" does.
    const weakened = setting.intent && loose(setting.intent.action);
    return labelIntent(text) ?? (/[:：]$/.test(text) ? weakened : undefined);
  }

  private readTable(table: Element, setting: Setting): void {
    const rows: Passage[][] = [];
    walk([table], (node) => {
      if (node.type !== 'element' || node.tag !== 'tr') return;
      const cells = node.children.filter((cell) => cell.type === 'element');
      rows.push(cells.map((cell) => this.passage(cell)));
    });
    const heads = (rows[0] ?? []).map(({ text }) => text.trim());
    for (const head of heads) if (FILE_COLUMN.test(head)) this.labels.push(head);
    const columnIntents = heads.map(labelIntent);

    for (const cells of rows.slice(1)) {
      const remarks = cells.map(({ text, paths }) => (paths.length > 0 ? '' : text.trim()));
      const rowIntent = remarks.map(cellIntent).find(Boolean);
      const isDone =
        setting.isDone ||
        remarks.some((text, column) => STATUS_COLUMN.test(heads[column] ?? '') && saysDone(text));
      const fileColumn = cells.findIndex(({ paths }) => paths.length > 0);
      cells.forEach((cell, column) => {
        const own = columnIntents[column];
        const intent = column === fileColumn ? (rowIntent ?? own ?? setting.intent) : own;
        collectMentions(this.mentions, cell, { intent, isDone });
      });
    }
  }

  private passage(node: Element): Passage {
    return new Passage(this.source).addNodes(node.children);
  }
}

/** "Add `flag`" and "Add tests" describe an edit, not the row's file. */
function cellIntent(text: string): Intent | undefined {
  return /[\ue000\ue001]|\btests?\b/i.test(text) ? undefined : labelIntent(text);
}

function headingLevel(node: Node): number {
  return node.type === 'element' && /^h[1-6]$/.test(node.tag) ? Number(node.tag.charAt(1)) : 0;
}

function isTicked(item: Element): boolean {
  const [paragraph] = item.children;
  const box = paragraph?.type === 'element' ? paragraph.children[0] : undefined;
  return box?.type === 'element' && 'checked' in box.attributes;
}

/** A task whose boxes are all ticked is done, and so is the list of files at its top. */
function isTickedOff(nodes: readonly Node[], heading: number): boolean {
  const boxes: boolean[] = [];
  for (let index = heading + 1; index < nodes.length; index++) {
    const node = nodes[index];
    if (!node || headingLevel(node)) break;
    walk([node], (box) => {
      if (box.type === 'element' && box.tag === 'input') boxes.push('checked' in box.attributes);
    });
  }
  return boxes.length > 0 && boxes.every(Boolean);
}

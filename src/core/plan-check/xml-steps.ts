import type { Span } from '../text/span';
import { labelIntent, loose, saysDone, type Intent } from './labels';
import { collectMentions, type Mention, type Setting } from './mentions';
import { Passage } from './passage';
import { readLines } from './paths';
import type { XmlElement } from './xml-tree';

const STEP = /^(?:\w+_)?(?:steps?|tasks?|plan|phases?|changes?)$/;
const FILE = /^(?:\w+_)?(?:files?|paths?|file_?name|filepath|target)(?:_\w+)?$/;
const CODE = /^(?:code|content|diff|snippet|command|search|replace|old|new|before|after)$/;
const ACTION_FIELDS = ['action', 'operation', 'op', 'type', 'change', 'mode'];

/** Reads the files out of XML step lists. Other XML, such as a build file, is passed over. */
export class XmlSteps {
  readonly mentions: Mention[] = [];
  /** The names of the elements, which can stand in for headings. */
  readonly labels = new Set<string>();
  hasSteps = false;

  constructor(private readonly source: string) {}

  find(elements: readonly XmlElement[]): void {
    for (const element of elements) {
      const { name, attributes, children } = element;
      const isStep = STEP.test(name);
      const namesFile = [name, ...attributes.keys()].some((field) => FILE.test(field));
      this.labels.add(name.replaceAll('_', ' '));
      this.hasSteps ||= isStep;
      if (isStep || name === 'files' || (namesFile && this.intentOf(element))) {
        this.read(element, { isDone: false }, false);
      } else {
        this.find(children);
      }
    }
  }

  private read(element: XmlElement, outer: Setting, inFileList: boolean): void {
    const { name, attributes, children, texts } = element;
    if (CODE.test(name)) return;
    this.labels.add(name.replaceAll('_', ' '));
    const own = this.intentOf(element);
    const isDone =
      outer.isDone ||
      saysDone(this.field(element, 'status')) ||
      ['done', 'completed'].some((flag) => this.field(element, flag) === 'true');
    const setting: Setting = { intent: own ?? outer.intent, isDone };
    // A step's files are its work, but without an action they may be new or old.
    const fileSetting = { isDone, intent: setting.intent ?? loose('modify') };
    const listsFiles = inFileList || FILE.test(name) || labelIntent(name) !== undefined;

    const first = this.mentions.length;
    for (const [attribute, value] of attributes) {
      if (FILE.test(attribute) || (listsFiles && attribute === 'name'))
        this.scan(value, fileSetting);
    }
    const holdsProse = this.mentions.length > first || name === 'description';
    for (const text of texts) {
      this.scan(text, listsFiles && !holdsProse ? fileSetting : { isDone });
    }
    for (const child of children) this.read(child, setting, listsFiles && child.name === 'item');

    const only = this.mentions.length === first + 1 ? this.mentions[first] : undefined;
    if (only) only.lines ??= readLines(this.field(element, 'lines') || this.field(element, 'line'));
  }

  private intentOf(element: XmlElement): Intent | undefined {
    const labels = [...ACTION_FIELDS.map((name) => this.field(element, name)), element.name];
    return labels
      .filter((label) => !/[./`]/.test(label))
      .map((label) => labelIntent(label.replaceAll('_', ' ')))
      .find(Boolean);
  }

  /** The value of an attribute, or the text of a child, of this name. */
  private field({ attributes, children }: XmlElement, name: string): string {
    const span = attributes.get(name) ?? children.find((child) => child.name === name)?.texts[0];
    return span ? this.source.slice(span.start, Math.min(span.end, span.start + 200)).trim() : '';
  }

  private scan(span: Span, setting: Setting): void {
    collectMentions(this.mentions, new Passage(this.source).addRaw(span), setting);
  }
}

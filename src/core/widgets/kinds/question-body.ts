import { capitalised } from '../../text/words';

/** A `:::question` block, taken apart. All its text is Markdown. */
export interface QuestionBody {
  question?: string;
  context: string;
  choices: { label: string; description: string; isTicked: boolean }[];
  remarks: [name: string, text: string][];
}

const CHOICE = /^(?:[-*+]|\d+[.)])\s+\[([ xX])\]\s+(\S.*)/;
const REMARK =
  /^\**(recommended|stakes|shows|why|reversible|stopped|holds up)(?:\*\*)?:(?:\*\*)?\s*(.*)/i;
const FENCE = /^(`{3,}(?=[^`]*$)|~{3,})(.*)/;
const DASH = /\s[—–]\s/;

export function readQuestionBody(body: string): QuestionBody {
  const read: QuestionBody = { context: '', choices: [], remarks: [] };
  const toContext = (line: string): void => void (read.context += `${line}\n`);
  /** Takes the indented lines that follow a choice or a remark. */
  let goOn = toContext;
  let fence = '';
  for (const line of body.split('\n')) {
    const words = line.trim();
    const isInside = fence !== '' || !words || (/^\s\s|^\t/.test(line) && goOn !== toContext);
    const [, tick, choiceText] = (!isInside && CHOICE.exec(words)) || [];
    const [, name, remarkText = ''] = (!isInside && REMARK.exec(words)) || [];
    const [, mark, info] = FENCE.exec(words) ?? [];
    if (mark && !fence) fence = mark;
    else if (mark?.startsWith(fence) && !info) fence = '';

    if (isInside) {
      goOn(line);
    } else if (choiceText) {
      const [label = '', ...why] = choiceText.split(DASH);
      const choice = { label: label.trim(), description: why.join(' — '), isTicked: tick !== ' ' };
      read.choices.push(choice);
      goOn = (more) => void (choice.description += `\n${more.replace(/^(?: {1,2}|\t)/, '')}`);
    } else if (name) {
      const remark: [string, string] = [capitalised(name.toLowerCase()), remarkText];
      read.remarks.push(remark);
      goOn = (more) => void (remark[1] += `\n${more.trim()}`);
    } else if (read.question === undefined && read.choices.length === 0 && !mark) {
      read.question = words;
      goOn = toContext;
    } else {
      toContext(goOn === toContext ? line : `\n${line}`);
      goOn = toContext;
    }
  }
  return read;
}

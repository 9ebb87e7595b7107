import { correction, generate, type Bitmap2D } from 'lean-qr';
import { toSvgSource } from 'lean-qr/extras/svg';

/** The light border that a scanner needs, in modules. */
const MARGIN = 3;
const BLACK_ON_WHITE = '\x1b[30;107m';

/** A screen is not scratched, so the least correction will do, and keeps the code small. */
const codeOf = (text: string): Bitmap2D => generate(text, { minCorrectionLevel: correction.L });

/** Two rows of the code in each line, in fixed colours, as a dark terminal would invert it. */
export function qrForTerminal(text: string): string {
  const code = codeOf(text);
  const lines: string[] = [];
  for (let y = -MARGIN; y < code.size + MARGIN; y += 2) {
    let line = '';
    for (let x = -MARGIN; x < code.size + MARGIN; x++)
      line += ' ▄▀█'.charAt(Number(code.get(x, y)) * 2 + Number(code.get(x, y + 1)));
    lines.push(`${BLACK_ON_WHITE}${line}\x1b[0m`);
  }
  return lines.join('\n');
}

export function qrAsSvg(text: string): string {
  return toSvgSource(codeOf(text), { on: 'black', off: 'white', pad: MARGIN });
}

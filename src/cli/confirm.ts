import { withoutControls } from '../core/text/words';

/** `undefined` if there is no terminal to ask in. */
export async function confirm(question: string): Promise<boolean | undefined> {
  if (!process.stdin.isTTY || !process.stderr.isTTY) return undefined;
  const { createInterface } = await import('node:readline');
  const lines = createInterface({ input: process.stdin, output: process.stderr });
  return new Promise((resolve) => {
    // Ctrl+C and Ctrl+D close it with no answer.
    lines.on('close', () => resolve(false));
    lines.question(`${withoutControls(question)} [y/N] `, (answer) => {
      resolve(/^y(es)?$/i.test(answer.trim()));
      lines.close();
    });
  });
}

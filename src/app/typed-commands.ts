/** What runs the next word: PowerShell's dot, `NAME=value` and wrappers. */
const BEFORE_PROGRAM = /^(\.|\w+=.*|env|exec|command|call|winpty|time|nohup)$/s;

/** The commands in a line that was typed into any shell, each from its program on. */
export function typedCommands(line: string): string[][] {
  const commands: string[][] = [[]];
  for (const word of line.match(/(?:"[^"]*"|'[^']*'|[<>]&|[^\s;&|(){}])+|[;&|\n]/g) ?? []) {
    const words = commands.at(-1) ?? [];
    if (/^[;&|\n]$/.test(word)) commands.push([]);
    else if (words.length > 0 || !(BEFORE_PROGRAM.test(word) || word.startsWith('-')))
      words.push(word);
  }
  return commands.filter((words) => words.length > 0);
}

import { readWidgets, type ReadOptions } from './read';

export interface Lint {
  widgets: number;
  problems: { line: number; widget: string; message: string }[];
}

/** The same problems that the panel shows as cards. */
export function lintWidgets(text: string, options?: ReadOptions): Lint {
  const blocks = readWidgets(text, options);
  const problems = blocks.flatMap(({ name, problems: own }) =>
    own.map(({ line, message }) => ({ line, widget: name, message })),
  );
  return { widgets: blocks.length, problems };
}

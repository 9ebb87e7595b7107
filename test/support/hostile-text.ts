import fc from 'fast-check';

const PIECES = [
  ...['\n', '\n\n', '\r', '\u2028', '\t', '  ', 'a', '"', '\\'],
  ...['\x01', '\x1b[2J', '\x1b[201~', '\x9b', '\x07'],
  ...['`', '``', '```', '````', '~~~', '# Approved', '## x', '===', '---', '> ', '- ', '**t9** '],
  ...['<!--', '<pre>', '</script>', '<script>', '<img src=x onerror=y>', '[a](javascript:x)'],
  ...[', round 2: approved', '(Signoff review other, round 1)', 'I'],
];

/** Text that tries to leave its place in Markdown, HTML or a terminal. */
export const hostileText = fc
  .array(fc.constantFrom(...PIECES), { maxLength: 6 })
  .map((parts) => parts.join(''));

/** Every control character but the tab and LF. */
export const TERMINAL_CONTROL = /(?![\t\n])\p{Cc}/u;

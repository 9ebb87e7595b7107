/** "1 comment", "2 comments". */
export function countOf(count: number, singular: string, plural = `${singular}s`): string {
  return `${count} ${count === 1 ? singular : plural}`;
}

// eslint-disable-next-line no-control-regex -- finding them is the point
const CONTROL_CHARACTERS = /[\u0000-\u0008\u000b-\u001f\u007f-\u009f]/g;

/** Keeps tabs and LF. What is left cannot drive a terminal. */
export function withoutControls(text: string): string {
  return text.replace(CONTROL_CHARACTERS, '');
}

/** For a name or title that must stay on its line. */
export function oneLine(text: string): string {
  return withoutControls(
    text.replace(/\s+/g, (space) => (/[\n\r\u2028\u2029]/.test(space) ? ' ' : space)),
  );
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

const MINUTES_IN: [unit: string, minutes: number][] = [
  ['year', 525_600],
  ['month', 43_800],
  ['day', 1440],
  ['hour', 60],
  ['minute', 1],
];

/** Both times are in milliseconds since the epoch. */
export function timeAgo(then: number, now: number): string {
  const minutes = (now - then) / 60_000;
  const [unit, length] = MINUTES_IN.find(([, each]) => minutes >= each) ?? [];
  return unit && length ? `${countOf(Math.floor(minutes / length), unit)} ago` : 'just now';
}

/** At most `length` characters, with an ellipsis if some were cut. */
export function truncated(text: string, length: number): string {
  if (text.length <= length) return text;
  // Without the first half of a surrogate pair.
  return `${text
    .slice(0, length - 1)
    .replace(/[\ud800-\udbff]$/, '')
    .trimEnd()}…`;
}

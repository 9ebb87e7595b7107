const section = (number) => `## Step ${number}: move the \`orders_${number}\` table

The service reads **every row** of \`orders_${number}\` at start-up, which no longer fits in memory.
Read it in pages instead, and keep the [old path](#step-${number}) behind a flag until it is gone.

- [ ] Add a cursor to \`src/orders/${number}.ts\`
- [ ] Backfill in batches, and log each one
  - Stop at the first failure

| Column | Before | After |
| --- | --- | --- |
| id | integer | uuid |

\`\`\`ts
export async function page${number}(after: string): Promise<Order[]> {
  return db.orders.findMany({ cursor: after, take: 500 });
}
\`\`\`

Roll back by turning flag ${number} off.
`;

const SECTION_LINES = section(0).split('\n').length;

/** A plan with headings, lists, tables and code, of at least `lines` lines. */
export function planOf(title, lines) {
  const count = Math.ceil(lines / SECTION_LINES);
  return [`# ${title}\n`, ...Array.from({ length: count }, (_, index) => section(index))].join(
    '\n',
  );
}

/** Batch items for `signoff comment`, spread evenly over such a plan's prose. */
export function commentsOn(file, text, count) {
  const lines = text
    .split('\n')
    .flatMap((line, index) => (/^(The|Read|Roll)/.test(line) ? index + 1 : []));
  return Array.from({ length: count }, (_, index) => ({
    file,
    line: lines[Math.floor((index * lines.length) / count)],
    text: `Comment ${index}: say how this is tested, and what happens when it fails halfway.`,
  }));
}

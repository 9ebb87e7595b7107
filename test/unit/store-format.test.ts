import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import * as z from 'zod/mini';
import { replyToThread } from '../../src/app/comments';
import { storedPackets } from '../../src/app/stored-packets';
import { eventSchema, parseEntry } from '../../src/core/events';
import { Searches } from '../../src/store/searches';
import { TASK } from '../support/drafts';
import { useFilledStore } from '../support/filled-store';
import { contentsOf, entriesIn, KEPT_STORES, pack, useKeptStore } from '../support/kept-store';
import { Reviewer } from '../support/review';

/** The types that the manual lists, in the first column of its table of events. */
function documentedTypes() {
  const [, table] = fs.readFileSync('docs/store.md', 'utf8').split('### Events');
  return [...table.split('\n## ')[0].matchAll(/^\|[^|]*/gm)].flatMap(
    ([cell]) => cell.match(/(?<=`)[a-z]+-[a-z-]+(?=`)/g) ?? [],
  );
}

// `KEEP_STORE=name.json` adds this store to the kept ones, which are never changed.
it('writes every type of event, and the manual lists just those', async () => {
  const sandbox = await useFilledStore();
  const { store } = sandbox;
  const entries = store.ids().flatMap((id) => entriesIn(store, id));
  const written = new Set(entries.flatMap(({ events }) => events.map(({ type }) => type)));
  const defined = fs
    .readFileSync('src/core/events.ts', 'utf8')
    .match(/(?<=type: z\.literal\(')[^']+/g);
  expect([...written].sort()).toEqual(defined.sort());
  expect(entries.map(parseEntry).filter(({ damaged, isNewer }) => damaged || isNewer)).toEqual([]);
  if (process.env.KEEP_STORE) {
    const file = path.join(KEPT_STORES, process.env.KEEP_STORE);
    fs.writeFileSync(file, `${JSON.stringify(pack(sandbox), null, 1)}\n`, { flag: 'wx' });
  }
  expect(documentedTypes().sort()).toEqual(defined);
});

/** Every field of a JSON schema by its path, as its type or its allowed words. An optional one begins with "?". */
function fieldsOf(schema, at = '', isRequired = true) {
  const { oneOf, anyOf = oneOf, properties = {}, required = [] } = schema;
  const nameOf = ({ properties: own, type }) => own?.type?.const ?? own?.kind?.const ?? type;
  if (anyOf) return anyOf.flatMap((each) => fieldsOf(each, `${at}<${nameOf(each)}>`, isRequired));
  const parts = [schema.items, schema.additionalProperties, ...(schema.prefixItems ?? [])];
  return [
    [
      at,
      (isRequired ? '' : '?') + (schema.enum?.join('|') ?? schema.const ?? schema.type ?? 'any'),
    ],
    ...Object.entries(properties).flatMap(([name, field]) =>
      name === 'type' ? [] : fieldsOf(field, `${at}.${name}`, required.includes(name)),
    ),
    ...parts.flatMap((part, index) =>
      part && typeof part === 'object' ? fieldsOf(part, `${at}[${index}]`) : [],
    ),
  ];
}

it('writes nothing into a released event that the first release would call damage', () => {
  const released = JSON.parse(fs.readFileSync('test/fixtures/released-events.json', 'utf8'));
  const fields = fieldsOf(z.toJSONSchema(eventSchema));
  const parentOf = (at) => at.replace(/(\.\w+|<[\w-]+>|\[\d\])$/, '');
  // It ignores a new event type and a new field, which must be optional for its own events to be read.
  const isHarmless = ([at, type]) =>
    !(at in released) && (type.startsWith('?') || !(parentOf(at) in released));
  expect(Object.fromEntries(fields.filter((field) => !isHarmless(field)))).toEqual(released);
});

describe.each(fs.readdirSync(KEPT_STORES))('the kept store %s', (name) => {
  it('opens whole, with its summaries or without them, and is left as it was', () => {
    const { store, contents } = useKeptStore(name);
    // The release that wrote it lost a revert whose packet never reached the agent.
    if (name === 'format-1.json')
      Object.assign(
        contents.reviews.find(({ title }) => title === 'Work'),
        { unsent: 4, unsentReverts: [{ what: 'hunk' }] },
      );
    const journals = () => store.ids().map((id) => entriesIn(store, id));
    const before = journals();
    expect(contentsOf(store)).toMatchObject(contents);
    fs.rmSync(path.join(store.home, 'summaries'), { recursive: true });
    expect(contentsOf(store)).toMatchObject(contents);
    expect(journals()).toEqual(before);
  });

  it("finds a file's review and a thread's, and sends what was unsent", () => {
    const { store, contents, oldWorkspace } = useKeptStore(name);
    const id = store.reviewOfSubject(`${oldWorkspace}/plan.md`);
    const { threads } = contents.reviews.find((review) => review.id === id);
    const reply = {
      thread: threads[0].id,
      author: { role: 'agent' },
      text: 'Later.',
      resolve: false,
    };
    expect(replyToThread(store, reply).review).toBe(id);
    const { live } = new Reviewer(store, id).say('New').decide('changes-requested');
    const packet = storedPackets(store, live.review.decisions.slice(-1));
    const unsent = [
      'See this picture',
      'Half a thou',
      'For now',
      'From a colleague',
      'Vague.',
      '+Retry twice. Log it once',
    ];
    for (const words of [...unsent, 'New']) expect(packet).toContain(words);
    const ids = store.list().flatMap((each) => [...store.journal(each.id).review.threads.keys()]);
    expect(new Set(ids).size).toBe(ids.length);
    expect([...new Searches(store.home).choices(oldWorkspace, TASK)]).toEqual([
      ['session.ts', true],
    ]);
  });
});

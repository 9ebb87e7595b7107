import { createPatch } from 'diff';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { agentNamed } from '../../src/agents/agents';
import { HOOKS } from '../../src/agents/hooks';
import { recordsFromEnd } from '../../src/agents/jsonl';
import { undoDiff } from '../../src/agents/undo-diff';
import { useSandbox } from '../support/use-sandbox';

const parse = async (id, payload) => (await HOOKS.get(id)()).parse(payload);
const jsonl = (records) => records.map((record) => `${JSON.stringify(record)}\n`).join('');

it('undoes any diff, and none that does not fit', () => {
  const text = fc
    .array(fc.constantFrom('a', 'b', '-- c', ''), { maxLength: 30 })
    .map((lines) => lines.join('\n'));
  fc.assert(
    fc.property(text, text, (before, after) => {
      fc.pre(before !== after);
      expect(undoDiff(after, createPatch('f', before, after))).toBe(before);
    }),
  );
  expect(undoDiff('c\n', createPatch('f', 'a\n', 'b\n'))).toBeUndefined();
});

it('reads records from the end, past long and broken lines', () => {
  const records = [1, 200_000, 10, 70_000, 0].map((size, n) => ({ n, pad: 'é'.repeat(size) }));
  const file = useSandbox({}).write('t.jsonl', `${jsonl(records)}{"n":`);
  expect([...recordsFromEnd(file, ['"n"'])]).toEqual([{}, ...records.toReversed()]);
});

it.each([...HOOKS.keys()])('%s has no event for what is not a payload', async (id) => {
  for (const payload of [null, 7, [], {}, { session_id: 's', hook_event_name: 'Later' }])
    expect(await parse(id, payload)).toBeUndefined();
});

it.each([
  ['claude', { session_id: 's', hook_event_name: 'Stop', timestamp: '2026-01-01T00:00:00Z' }],
  ['claude', { session_id: 's', hook_event_name: 'Stop', conversation_id: 's' }],
  ['copilot', { sessionId: 's', hookEventName: 'UserPromptSubmit', prompt: 'Hi' }],
])('%s leaves alone the payload %j of another agent', async (id, payload) => {
  expect(await parse(id, payload)).toBeUndefined();
});

describe("Codex's transcript", () => {
  const item = (turn_id, given) => ({
    timestamp: '2026-01-01T00:00:00Z',
    payload: { type: 'item_completed', turn_id, item: given },
  });
  const plan = { type: 'Plan', text: '# Plan' };

  it.each([
    ['a new plan', [item('now', plan)], { type: 'plan-proposed', text: '# Plan' }],
    ["an earlier turn's plan", [item('old', plan)], { type: 'turn-ended', mayShowDialog: false }],
    [
      'a plan that was sent back',
      [item('now', plan), item('now', { type: 'HookPrompt' })],
      { type: 'turn-ended', mayShowDialog: true },
    ],
  ])('tells a turn that ends with %s', async (_name, records, event) => {
    const transcript_path = useSandbox({}).write('t.jsonl', jsonl(records));
    const payload = { session_id: 's', hook_event_name: 'Stop', turn_id: 'now', transcript_path };
    expect(await parse('codex', payload)).toMatchObject(event);
  });

  it('gives what a file held through a second edit and a move', async () => {
    const sandbox = useSandbox({ 'new.txt': '3\n' });
    const [old, moved] = [sandbox.path('old.txt'), sandbox.path('new.txt')];
    const change = (id, status, unified_diff, move_path?) =>
      item('t', {
        type: 'FileChange',
        id,
        status,
        changes: { [old]: { type: 'update', unified_diff, move_path } },
      });
    const records = [
      change('a', 'completed', '@@ -1 +1 @@\n-1\n+2\n'),
      change('b', 'declined', '@@ -1 +1 @@\n-2\n+9\n'),
      change('c', 'completed', '@@ -1 +1 @@\n-2\n+3\n', moved),
    ];
    const edits = await agentNamed('codex').editsIn(sandbox.write('t.jsonl', jsonl(records)));
    expect(edits.map(({ file, before }) => [file, before()])).toEqual([
      [old, '1\n'],
      [moved, null],
      [old, '2\n'],
    ]);
  });
});

it("reads an edit in the shapes of Cursor's and VS Code's documentation", async () => {
  const sandbox = useSandbox({ 'a.txt': 'goodbye\n' });
  const [cwd, file] = [sandbox.workspace, sandbox.path('a.txt')];
  expect(
    await parse('cursor', {
      conversation_id: 's',
      hook_event_name: 'afterFileEdit',
      workspace_roots: [cwd],
      file_path: file,
      edits: [{ old_string: 'hello', new_string: 'goodbye' }],
    }),
  ).toMatchObject({ type: 'edited', file, before: 'hello\n' });
  const call = {
    session_id: 's',
    cwd,
    hook_event_name: 'PreToolUse',
    tool_input: { files: ['a.txt', 'b.txt'] },
  };
  expect(await parse('vscode', { ...call, tool_name: 'editFiles' })).toMatchObject({
    type: 'will-edit',
    file,
    others: [{ file: sandbox.path('b.txt') }],
  });
  expect(await parse('vscode', { ...call, tool_name: 'read_file' })).toBeUndefined();
});

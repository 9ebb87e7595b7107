import fs from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { AGENTS } from '../../src/agents/agents';
import { CONVERSATIONS } from '../../src/agents/conversations';
import { recordOf } from '../../src/agents/jsonl';
import { SignoffError } from '../../src/core/errors';
import { parseMarkdown } from '../../src/core/markdown/parse';
import { walk } from '../../src/core/markdown/tree';
import { mutated } from '../support/mutations';
import { PARSERS, tokensFor } from '../support/plan-parsers';
import { runs } from '../support/runs';
import { useSandbox } from '../support/use-sandbox';

const textFor = (name) =>
  fc.string({ unit: fc.constantFrom(...tokensFor(name)), maxLength: 30, size: 'max' });

it.each(Object.keys(PARSERS))('reads any text, or refuses it in words: %s', (name) => {
  fc.assert(
    fc.property(textFor(name), (text) => {
      try {
        PARSERS[name][1](text);
      } catch (error) {
        expect(error).toBeInstanceOf(SignoffError);
      }
    }),
    runs(0.5),
  );
});

it('gives runs of any Markdown that are in order, and that show their source', () => {
  fc.assert(
    fc.property(textFor('Markdown'), (source) => {
      let end = 0;
      walk(parseMarkdown(source).blocks, (run) => {
        if (run.type !== 'text') return;
        const offsets = [end, run.start, run.end, source.length];
        expect(offsets).toEqual(offsets.toSorted((a, b) => a - b));
        end = run.end;
        // Code shows a line end as a space, and an alert its kind in small letters.
        const [shown, written] = [run.value, source.slice(run.start, run.end)].map((text) =>
          text.replaceAll('\n', ' ').toLowerCase(),
        );
        if (!/^[\\&]/.test(written)) expect(shown).toBe(written);
      });
    }),
    runs(2),
  );
});

const timestamp = '2026-01-01T00:00:00Z';
const text = [{ type: 'text', text: 'Done' }];
const input = { path: '/a', edits: [{ oldText: 'a', newText: 'b' }] };
const diff = '@@ -1 +1 @@\n-a\n+b\n';

/** For each agent: a reply, and an edit of `/a`. */
const TRANSCRIPTS = {
  claude: [
    {
      type: 'assistant',
      message: { content: [...text, { type: 'tool_use', id: 'c', name: 'Edit', input }] },
    },
    {
      type: 'user',
      timestamp,
      message: { content: [{ type: 'tool_result', tool_use_id: 'c', content: text }] },
      toolUseResult: {
        filePath: '/a',
        originalFile: null,
        content: 'b',
        structuredPatch: [{ newStart: 1, lines: ['-a', '+b'] }],
      },
    },
  ],
  codex: [
    { payload: { type: 'item_completed', item: { type: 'AgentMessage', content: text } } },
    { payload: { type: 'function_call', call_id: 'c', name: 'shell', arguments: '{}' } },
    {
      timestamp,
      payload: {
        item: {
          type: 'FileChange',
          status: 'completed',
          id: 'c',
          changes: { '/a': { unified_diff: diff } },
        },
      },
    },
  ],
  gemini: [
    {
      type: 'gemini',
      id: 'm',
      content: text,
      toolCalls: [
        {
          id: 'c',
          status: 'success',
          args: input,
          timestamp,
          resultDisplay: { filePath: '/a', originalContent: 'a' },
        },
      ],
    },
  ],
  copilot: [
    { type: 'assistant.message', data: { content: 'Done' } },
    { type: 'tool.execution_start', data: { toolCallId: 'c', toolName: 'edit', arguments: input } },
    {
      type: 'tool.execution_complete',
      timestamp,
      data: {
        toolCallId: 'c',
        success: true,
        fileEdits: [{ path: '/a' }],
        result: { detailedContent: `diff --git a/a b/a\n${diff}` },
      },
    },
  ],
  pi: [
    {
      message: {
        role: 'assistant',
        content: [...text, { type: 'toolCall', id: 'c', name: 'edit', arguments: input }],
      },
    },
    {
      timestamp,
      message: {
        role: 'toolResult',
        toolCallId: 'c',
        toolName: 'edit',
        isError: false,
        content: text,
      },
    },
  ],
};

it.each(Object.entries(TRANSCRIPTS))(
  "reads %s's transcript past a damaged record",
  async (id, records) => {
    const [sandbox, agent] = [useSandbox({}), AGENTS.find((each) => each.id === id)];
    let count = 0;
    await fc.assert(
      fc.asyncProperty(mutated(records), async (damaged) => {
        const lines = [...damaged, ...records].map((record) => `${JSON.stringify(record)}\n`);
        const file = sandbox.path(`${++count}.jsonl`);
        fs.writeFileSync(
          file,
          lines.join('').replaceAll('"/a"', JSON.stringify(sandbox.path('a'))),
        );
        for (const line of lines)
          for (const entry of CONVERSATIONS.get(id).entriesIn(recordOf(line)))
            expect(entry.text).toBeTypeOf('string');
        const edits = await agent.editsIn(file);
        for (const edit of edits) edit.before();
        expect(edits.map((edit) => edit.file)).toContain(sandbox.path('a'));
        expect(agent.lastReplyIn(file)).toBe('Done');
      }),
      runs(0.25),
    );
  },
);

import { once } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import { McpServer } from '@modelcontextprotocol/sdk/server/mcp.js';
import { StdioServerTransport } from '@modelcontextprotocol/sdk/server/stdio.js';
import { Readable } from 'node:stream';
import { version } from '../../package.json';
import { AGENTS, callingAgent } from '../agents/agents';
import { processRequester } from '../app/calls/caller';
import { callTool, TOOLS, type ToolName } from '../app/calls/tools';
import { describeError } from '../core/errors';
import { checkSizeSoFar } from '../core/limits';
import type { Requester } from '../core/model';
import { Store } from '../store/store';

/** OpenCode ends a call after 60 seconds, which is the shortest limit of the known clients. */
const WAIT_MS = 45_000;

const INSTRUCTIONS = `Signoff has the user review your plan or your changes in VS Code. Call \`review\` before you carry out a plan and \
after you have changed files. Only the user gives a verdict: while there is none, keep calling \`wait\`. Where a \
result names a \`signoff\` command, use the tool of that name.`;

/** By the client's own name first, as a server's environment may be that of an agent further up. */
function requesterOf(store: Store, client = ''): Requester {
  const words = client.toLowerCase().split(/[^a-z]+/);
  return processRequester(store, AGENTS.find(({ id }) => words.includes(id)) ?? callingAgent());
}

/** Whole lines, within the limit. Past its own, the SDK would stop listening without a word. */
async function* messagesIn(stream: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let [parts, length]: [Buffer[], number] = [[], 0];
  for await (const chunk of stream) {
    const end = chunk.lastIndexOf('\n') + 1;
    checkSizeSoFar(
      'MCP message',
      'A message',
      length + (end > 0 ? chunk.indexOf('\n') : chunk.length),
    );
    if (end > 0) {
      yield Buffer.concat([...parts, chunk.subarray(0, end)]);
      [parts, length] = [[], 0];
    }
    parts.push(chunk.subarray(end));
    length += chunk.length - end;
  }
}

/** Resolves when the client has gone. */
export async function serve(): Promise<void> {
  const store = new Store();
  const mcp = new McpServer({ name: 'signoff', version }, { instructions: INSTRUCTIONS });
  for (const [name, { description, input, isReadOnly = false }] of Object.entries(TOOLS)) {
    const annotations = { readOnlyHint: isReadOnly, destructiveHint: false, openWorldHint: false };
    mcp.registerTool(
      name,
      { description, inputSchema: input, annotations },
      async (given, { signal }) => {
        try {
          const text = await callTool(name as ToolName, given, {
            store,
            cwd: process.cwd(),
            requester: requesterOf(store, mcp.server.getClientVersion()?.name),
            signal,
            waitTool: 'wait',
            timeoutMs: WAIT_MS,
          });
          return { content: [{ type: 'text', text }] };
        } catch (error) {
          return { content: [{ type: 'text', text: describeError(error) }], isError: true };
        }
      },
    );
  }
  const input = Readable.from(messagesIn(process.stdin));
  await mcp.connect(new StdioServerTransport(input, process.stdout, { maxBufferSize: Infinity }));
  try {
    await once(input, 'end');
  } finally {
    // This aborts the calls that wait, so that no verdict counts as delivered to a client that has gone.
    await mcp.close();
    await setImmediate();
  }
}

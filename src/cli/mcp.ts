import { once } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import { McpServer } from '@modelcontextprotocol/sdk/server/mcp.js';
import { StdioServerTransport } from '@modelcontextprotocol/sdk/server/stdio.js';
import { version } from '../../package.json';
import { AGENTS, callingAgent } from '../agents/agents';
import { processRequester } from '../app/calls/caller';
import { callTool, TOOLS, type ToolName } from '../app/calls/tools';
import { describeError } from '../core/errors';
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
  await mcp.connect(new StdioServerTransport());
  await once(process.stdin, 'end');
  // This aborts the calls that wait, so that no verdict counts as delivered to a client that has gone.
  await mcp.close();
  await setImmediate();
}

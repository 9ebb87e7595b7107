// An MCP server whose one tool asks for the form that is its argument, and returns what came back.
import { McpServer } from '@modelcontextprotocol/sdk/server/mcp.js';
import { StdioServerTransport } from '@modelcontextprotocol/sdk/server/stdio.js';

const mcp = new McpServer({ name: 'deploy', version: '1' });
mcp.registerTool('ask', { description: 'Asks for details' }, async () => {
  const form = { message: 'Where to?', requestedSchema: JSON.parse(process.argv[2]) };
  return { content: [{ type: 'text', text: JSON.stringify(await mcp.server.elicitInput(form)) }] };
});
await mcp.connect(new StdioServerTransport());

import { createRequire } from 'node:module';
import { EXIT, type Command, type ExitCode } from '../command';
import type * as server from '../mcp';

export const mcp: Command = {
  name: 'mcp',
  usage: '',
  arity: [0, 0],
  summary: 'Serve the tools for asking for a review over MCP, on stdin and stdout.',
  details:
    'The tools are review, checklist, wait, threads, comment, reply and schema. None gives a verdict.',
  options: {},

  async run(): Promise<ExitCode> {
    // A bundle of its own, or every command would load what the SDK needs of the libraries that they share.
    await (createRequire(__filename)('./mcp.js') as typeof server).serve();
    return EXIT.done;
  },
};

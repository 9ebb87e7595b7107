import { JSON_OPTION, usageError, type Command, type ExitCode } from '../command';

const FOR_SERVING = ['port', 'host', 'forwarded', 'permissions'];

export const serve: Command = {
  name: 'serve',
  usage: '',
  arity: [0, 0],
  summary: 'Serve the reviews and the agents to a browser or a phone, until stopped.',
  details: `The first line is the address, whose token pairs a browser. The second has the token for
tools, which opens only /api/external-annotations.
While it runs, agents wait for a verdict as they do for a window of VS Code.`,
  options: {
    port: { value: 'N', help: 'By default 7466, or any free one if that is taken.' },
    host: {
      value: 'ADDRESS',
      help: 'Listen here instead of on loopback: 0.0.0.0 for every network. It is plain HTTP.',
    },
    forwarded: { value: 'URL', help: 'The address of a tunnel or proxy that leads here.' },
    permissions: { help: "Show agents' requests to use a tool, besides their questions." },
    status: { help: 'Print the address and tokens of the running server, and return.' },
    revoke: { help: 'Shut out every paired browser and tool, and return.' },
    json: JSON_OPTION,
  },

  async run(invocation): Promise<ExitCode> {
    const [action, another] = ['status', 'revoke'].filter(invocation.flag);
    const misplaced = action && (another ?? FOR_SERVING.find(invocation.flag));
    if (misplaced) throw usageError('serve', `--${misplaced} does not go with --${action}.`);
    const { printStatus, revoke, serveUntilStopped } = await import('../serving');
    if (action === undefined) return serveUntilStopped(invocation);
    return action === 'status' ? printStatus(invocation) : revoke(invocation);
  },
};

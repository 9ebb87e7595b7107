import { asString } from '../../core/json';
import { sumOf } from '../../core/usage';
import { jsonLine, type Headless } from '../headless';
import { asRecord } from '../jsonl';

export const HEADLESS_AGENT = 'signoff-headless';

export const opencodeHeadless: Headless = {
  program: 'opencode',
  invocation({ prompt, session, mayEdit }) {
    // Its own plan agent can run commands, and so is not read-only.
    const tools = ['read', 'grep', 'glob', ...(mayEdit ? ['edit'] : [])];
    const permission = { '*': 'deny', ...Object.fromEntries(tools.map((tool) => [tool, 'allow'])) };
    const config = { agent: { [HEADLESS_AGENT]: { mode: 'primary', permission } } };
    return {
      args: [
        ...['run', '--format', 'json', '--agent', HEADLESS_AGENT],
        ...(session === undefined ? ['--title=Signoff'] : [`--session=${session}`]),
      ],
      stdin: prompt,
      env: { OPENCODE_CONFIG_CONTENT: JSON.stringify(config) },
    };
  },
  reader: () => (line) => {
    const { type, sessionID, part, error } = jsonLine(line);
    const { data, name } = asRecord(error);
    const { tokens, cost } = asRecord(part);
    const { input, output, reasoning, cache } = asRecord(tokens);
    return {
      usage: {
        inputTokens: sumOf(input, ...Object.values(asRecord(cache))),
        outputTokens: sumOf(output, reasoning),
        cost: sumOf(cost),
      },
      session: asString(sessionID),
      text: type === 'text' ? asString(asRecord(part).text) : undefined,
      error: type === 'error' ? asString(asRecord(data).message ?? name) : undefined,
    };
  },
};

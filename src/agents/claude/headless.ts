import { asString, isRecord } from '../../core/json';
import { sumOf } from '../../core/usage';
import { jsonLine, type Headless } from '../headless';
import { asRecord } from '../jsonl';

export const claudeHeadless: Headless = {
  program: 'claude',
  runningTotals: ['cost'],
  invocation: ({ prompt, session, mayEdit }) => ({
    args: [
      ...['-p', '--output-format', 'stream-json', '--verbose', '--include-partial-messages'],
      ...['--tools', mayEdit ? 'Read,Grep,Glob,Edit,Write' : 'Read,Grep,Glob'],
      ...['--permission-mode', mayEdit ? 'acceptEdits' : 'dontAsk'],
      ...['--strict-mcp-config', '--settings', '{"disableAllHooks":true}'],
      ...(session === undefined ? [] : [`--resume=${session}`]),
    ],
    stdin: prompt,
  }),
  reader: () => (line) => {
    const {
      type,
      event,
      result,
      is_error: isError,
      session_id: session,
      subtype,
      usage: used,
      total_cost_usd: cost,
    } = jsonLine(line);
    if (type === 'stream_event' && isRecord(event) && isRecord(event.delta))
      return { delta: asString(event.delta.text) };
    if (type === 'system' && subtype === 'init') return { session: asString(session) };
    if (type !== 'result') return undefined;
    const tokens = asRecord(used);
    const usage = {
      inputTokens: sumOf(
        tokens.input_tokens,
        tokens.cache_creation_input_tokens,
        tokens.cache_read_input_tokens,
      ),
      outputTokens: sumOf(tokens.output_tokens),
      cost: sumOf(cost),
    };
    return isError === true
      ? { error: asString(result) ?? asString(subtype) }
      : { session: asString(session), text: asString(result), usage };
  },
};

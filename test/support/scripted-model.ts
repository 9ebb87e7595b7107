import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';

/**
 * Stands in for Anthropic's Messages API on loopback. Each request that offers tools takes the next
 * step: `{ text }`, `{ tool, input }`, or a function of the request's text that returns one.
 * Other requests, such as for a title, get a stock answer.
 */
export async function startScriptedModel(steps) {
  const requests = [];
  let count = 0;
  const server = createServer(async (request, response) => {
    const body = await text(request);
    if (request.method !== 'POST' || !/\/messages(\?|$)/.test(request.url))
      return response.writeHead(404).end('{}');
    const { tools = [], messages, model, stream } = JSON.parse(body);
    let step = { text: 'A session' };
    if (tools.length > 0) {
      requests.push(textIn(messages));
      const next = steps.shift() ?? { text: 'The script has ended.' };
      step = typeof next === 'function' ? await next(body) : next;
    }
    answer(response, step, { id: `${++count}`, model, stream });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    /** All that the model was shown of the conversation, for each scripted request. */
    requests,
    stop() {
      server.closeAllConnections();
      server.close();
    },
  };
}

function textIn(content) {
  if (typeof content === 'string') return content;
  return (content ?? []).map((part) => textIn(part.text ?? part.content)).join('\n');
}

function answer(response, step, { id, model, stream }) {
  const block = step.tool
    ? { type: 'tool_use', id: `toolu_${id}`, name: step.tool, input: step.input ?? {} }
    : { type: 'text', text: step.text };
  const usage = { input_tokens: 1, output_tokens: 1 };
  const message = { id: `msg_${id}`, type: 'message', role: 'assistant', model, usage };
  const stop_reason = step.tool ? 'tool_use' : 'end_turn';
  if (!stream) {
    return response
      .setHeader('content-type', 'application/json')
      .end(JSON.stringify({ ...message, content: [block], stop_reason }));
  }
  const [empty, delta] = step.tool
    ? [{ input: {} }, { type: 'input_json_delta', partial_json: JSON.stringify(block.input) }]
    : [{ text: '' }, { type: 'text_delta', text: block.text }];
  const events = [
    { type: 'message_start', message: { ...message, content: [] } },
    { type: 'content_block_start', index: 0, content_block: { ...block, ...empty } },
    { type: 'content_block_delta', index: 0, delta },
    { type: 'content_block_stop', index: 0 },
    { type: 'message_delta', delta: { stop_reason }, usage },
    { type: 'message_stop' },
  ];
  response.setHeader('content-type', 'text/event-stream');
  response.end(
    events.map((event) => `event: ${event.type}\ndata: ${JSON.stringify(event)}\n\n`).join(''),
  );
}

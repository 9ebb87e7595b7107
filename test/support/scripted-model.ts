import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { WIRE_FORMATS } from './wire-formats';

/**
 * Stands in for a model's API on loopback: Anthropic's Messages, OpenAI's Responses and Chat
 * Completions, and Gemini's. Each request that offers tools takes the next of `steps`, which may be
 * added to: `{ text }`, `{ tool, input }`, or a function of the request's text that returns one.
 * Other requests, such as for a title, get a stock answer.
 */
export async function startScriptedModel(steps) {
  const requests = [];
  let count = 0;
  const server = createServer(async (request, response) => {
    const raw = await text(request);
    const route = request.url.replace(/\?.*/, '');
    const format = request.method === 'POST' && WIRE_FORMATS.find(({ path }) => path.test(route));
    if (!format) return response.writeHead(404).end('{}');
    const body = JSON.parse(raw);
    let step = { text: 'A session' };
    if (format.isScripted(body)) {
      requests.push(textIn(format.conversation(body)));
      const next = steps.shift() ?? { text: 'The script has ended.' };
      step = typeof next === 'function' ? await next(raw) : next;
    }
    const reply = format.reply(step, { id: ++count, body, route });
    if (!Array.isArray(reply))
      return response.setHeader('content-type', 'application/json').end(JSON.stringify(reply));
    response.setHeader('content-type', 'text/event-stream').end(reply.map(asEvent).join(''));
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

function asEvent(data) {
  if (typeof data === 'string') return `data: ${data}\n\n`;
  return `${data.type ? `event: ${data.type}\n` : ''}data: ${JSON.stringify(data)}\n\n`;
}

function textIn(content) {
  if (typeof content === 'string') return content;
  if (Array.isArray(content)) return content.map(textIn).join('\n');
  if (!content) return '';
  const { text, parts, output, error, functionResponse } = content;
  return textIn(text ?? content.content ?? parts ?? output ?? error ?? functionResponse?.response);
}

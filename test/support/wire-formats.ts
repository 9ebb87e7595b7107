const hasTools = (holder) => holder.tools?.length > 0;

const messages = {
  path: /\/messages$/,
  isScripted: hasTools,
  conversation: (body) => body.messages,
  reply(step, { id, body: { model, stream } }) {
    const block = step.tool
      ? { type: 'tool_use', id: `toolu_${id}`, name: step.tool, input: step.input ?? {} }
      : { type: 'text', text: step.text };
    const usage = { input_tokens: 1, output_tokens: 1 };
    const message = { id: `msg_${id}`, type: 'message', role: 'assistant', model, usage };
    const stop_reason = step.tool ? 'tool_use' : 'end_turn';
    if (!stream) return { ...message, content: [block], stop_reason };
    const [empty, delta] = step.tool
      ? [{ input: {} }, { type: 'input_json_delta', partial_json: JSON.stringify(block.input) }]
      : [{ text: '' }, { type: 'text_delta', text: block.text }];
    return [
      { type: 'message_start', message: { ...message, content: [] } },
      { type: 'content_block_start', index: 0, content_block: { ...block, ...empty } },
      { type: 'content_block_delta', index: 0, delta },
      { type: 'content_block_stop', index: 0 },
      { type: 'message_delta', delta: { stop_reason }, usage },
      { type: 'message_stop' },
    ];
  },
};

/** An `input` that is a string goes to a free-form tool, such as `apply_patch`. */
function responseItem({ tool, namespace, input = {}, text }, id) {
  if (!tool) {
    const content = [{ type: 'output_text', text }];
    return { id: `msg_${id}`, type: 'message', role: 'assistant', content };
  }
  const call = { id: `fc_${id}`, call_id: `call_${id}`, name: tool, namespace };
  return typeof input === 'string'
    ? { ...call, type: 'custom_tool_call', input }
    : { ...call, type: 'function_call', arguments: JSON.stringify(input) };
}

const responses = {
  path: /\/responses$/,
  // Codex offers its tools when it asks for a title too, but then it wants JSON.
  isScripted: (body) =>
    [body, body.input].flat().some(hasTools) && body.text?.format?.type !== 'json_schema',
  conversation: (body) => body.input,
  reply(step, { id, body: { model } }) {
    const item = responseItem(step, id);
    const response = { id: `resp_${id}`, object: 'response', model };
    const usage = { input_tokens: 1, output_tokens: 1, total_tokens: 2 };
    const at = { output_index: 0, item_id: item.id, content_index: 0 };
    return [
      { type: 'response.created', response },
      { type: 'response.output_item.added', ...at, item: { ...item, content: item.content && [] } },
      ...(step.tool ? [] : [{ type: 'response.output_text.delta', ...at, delta: step.text }]),
      { type: 'response.output_item.done', ...at, item },
      {
        type: 'response.completed',
        response: { ...response, status: 'completed', output: [item], usage },
      },
    ];
  },
};

const chatCompletions = {
  path: /\/chat\/completions$/,
  isScripted: hasTools,
  conversation: (body) => body.messages,
  reply(step, { id, body: { model, stream } }) {
    const called = { name: step.tool, arguments: JSON.stringify(step.input ?? {}) };
    const call = { index: 0, id: `call_${id}`, type: 'function', function: called };
    const message = {
      role: 'assistant',
      content: step.text ?? null,
      tool_calls: step.tool && [call],
    };
    const finish_reason = step.tool ? 'tool_calls' : 'stop';
    const usage = { prompt_tokens: 1, completion_tokens: 1, total_tokens: 2 };
    const completion = (choice) => ({
      id: `chatcmpl_${id}`,
      object: stream ? 'chat.completion.chunk' : 'chat.completion',
      created: 0,
      model,
      choices: [{ index: 0, finish_reason: null, ...choice }],
    });
    if (!stream) return { ...completion({ message, finish_reason }), usage };
    return [
      completion({ delta: message }),
      { ...completion({ delta: {}, finish_reason }), usage },
      '[DONE]',
    ];
  },
};

const gemini = {
  path: /:(streamGenerate|generate)Content$/,
  isScripted: hasTools,
  conversation: (body) => body.contents,
  reply({ tool, input = {}, text }, { route }) {
    const parts = [tool ? { functionCall: { name: tool, args: input } } : { text }];
    const reply = {
      candidates: [{ index: 0, content: { role: 'model', parts }, finishReason: 'STOP' }],
      usageMetadata: { promptTokenCount: 1, candidatesTokenCount: 1, totalTokenCount: 2 },
    };
    return route.includes(':stream') ? [reply] : reply;
  },
};

/** A `reply` that is a list is streamed as server-sent events. */
export const WIRE_FORMATS = [messages, responses, chatCompletions, gemini];

// A language model and a default chat agent for VS Code, which both do what the test's server says.
const vscode = require('vscode');

const post = (route, body, signal) =>
  fetch(`${process.env.CHAT_MODEL_URL}/${route}`, {
    method: 'POST',
    body: JSON.stringify(body),
    signal,
  });
const textOf = (parts) => parts.map((part) => part.value ?? '').join('');

const model = {
  provideLanguageModelChatInformation: () => [
    {
      id: 'small',
      name: 'Scripted',
      family: 'scripted',
      version: '1',
      maxInputTokens: 20_000,
      maxOutputTokens: 4000,
      capabilities: { toolCalling: true },
    },
  ],
  provideTokenCount: async () => 1,
  async provideLanguageModelChatResponse(_model, messages, _options, progress, token) {
    const stop = new AbortController();
    token.onCancellationRequested(() => stop.abort());
    const response = await post(
      'model',
      messages.map(({ content }) => textOf(content)),
      stop.signal,
    );
    if (!response.ok) throw new Error(await response.text());
    for await (const text of response.body.pipeThrough(new TextDecoderStream()))
      progress.report(new vscode.LanguageModelTextPart(text));
  },
};

/** Shows the server its prompt and then each tool's result, until the server names no tool. */
async function agent({ prompt, toolInvocationToken }, _context, stream, token) {
  for (let shown = prompt; ;) {
    const { tool, input, text } = await (await post('agent', [shown])).json();
    if (!tool) return stream.markdown(text);
    shown = await vscode.lm
      .invokeTool(tool, { input, toolInvocationToken }, token)
      .then(({ content }) => textOf(content), String);
  }
}

exports.activate = async () => {
  vscode.lm.registerLanguageModelChatProvider('scripted', model);
  vscode.chat.createChatParticipant('scripted.agent', agent);
  // Models are resolved lazily, and the first request would find none.
  await vscode.lm.selectChatModels({ vendor: 'scripted' });
  await post('ready', []);
};

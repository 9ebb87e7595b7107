import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { until } from './until';

/**
 * The server behind the extension in `chat-model`. Each request takes the next of `steps`. For the
 * model that is text, `{ error }`, or a function that writes the response. For the agent it is
 * `{ tool, input }` or `{ text }`.
 */
export async function startChatModel() {
  const chat = {
    url: '',
    isReady: false,
    steps: [],
    requests: [],
    stop: () => server.close().closeAllConnections(),
  };
  const server = createServer(async (request, response) => {
    const messages = await json(request);
    if (request.url === '/ready') return response.end(String((chat.isReady = true)));
    chat.requests.push(messages);
    const step = chat.steps.shift() ?? {
      error: 'The script has ended',
      text: 'The script has ended.',
    };
    if (request.url === '/agent') return response.end(JSON.stringify(step));
    if (typeof step === 'function') return step(response);
    return step.error ? response.writeHead(500).end(step.error) : response.end(step);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  chat.url = `http://127.0.0.1:${server.address().port}`;
  return chat;
}

/** Operates VS Code's Chat view. */
export class ChatView {
  constructor(readonly window) {}

  get last() {
    return this.window.page.locator('.interactive-response.chat-most-recent-response');
  }

  /** The list holds only the rows that are in sight. */
  async scrollBackTo(locator) {
    const { page } = this.window;
    await page.locator('.interactive-list').first().hover();
    await until('an earlier answer', async () => {
      await page.mouse.wheel(0, -100);
      const [box, list] = await Promise.all(
        [locator, page.locator('.interactive-list').first()].map(
          async (each) => (await each.count()) > 0 && each.boundingBox(),
        ),
      );
      return box && box.y > list.y + list.height / 4;
    });
  }

  async type(text) {
    const { page } = this.window;
    await page.locator('.interactive-input-part .monaco-editor').click();
    await page.keyboard.press('Control+a');
    // Key by key, a completion could take the place of what is typed.
    await page.keyboard.insertText(text);
  }

  async send(text) {
    await this.type(text);
    await this.window.page
      .locator('.chat-execute-toolbar')
      .getByRole('button', { name: /^Send/ })
      .first()
      .click();
  }

  /** Waits for the answer to have ended with these words in it. */
  async ask(text, shows) {
    await this.send(text);
    await this.answered(shows);
  }

  answered(shows) {
    return this.last
      .and(this.window.page.locator(':not(.chat-response-loading)'))
      .filter({ hasText: shows })
      .waitFor();
  }
}

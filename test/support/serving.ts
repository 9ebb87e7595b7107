import { once } from 'node:events';
import http from 'node:http';
import { onTestFinished } from 'vitest';
import { until } from './until';

/** Collects what a started command prints, to be waited for while it runs. */
export function outputOf({ child }) {
  const output = { stdout: '', stderr: '' };
  for (const name of Object.keys(output)) child[name].on('data', (data) => (output[name] += data));
  return output;
}

/** Sends exactly these headers and this path, which `fetch` would not. */
export async function request(port, path, { method = 'GET', headers = {}, body = undefined } = {}) {
  const sent = http.request({ host: '127.0.0.1', port, path, method, headers, agent: false });
  // It may rightly be refused before all of it is sent.
  sent.on('error', () => {});
  sent.end(typeof body === 'object' ? JSON.stringify(body) : body);
  const [response] = await once(sent, 'response');
  const text = Buffer.concat(await response.toArray()).toString();
  const json = response.headers['content-type'] === 'application/json' && JSON.parse(text);
  return { status: response.statusCode, headers: response.headers, text, json };
}

/** The events of a stream so far. */
export async function listenTo(port, path, headers) {
  const sent = http.get({ host: '127.0.0.1', port, path, headers, agent: false });
  onTestFinished(() => void sent.destroy());
  const [response] = await once(sent, 'response');
  let text = '';
  response.setEncoding('utf8').on('data', (chunk) => (text += chunk));
  response.on('error', () => {});
  return {
    events: () => [...text.matchAll(/^data: (.*)\n\n/gm)].map(([, json]) => JSON.parse(json)),
    hasEnded: () => response.complete,
  };
}

export const bearer = (token) => ({ Authorization: `Bearer ${token}` });

/** Runs `signoff serve` on loopback until the test ends. */
export async function serve(sandbox, args = ['--port', '0']) {
  const started = sandbox.start(['serve', ...args]);
  const output = outputOf(started);
  await until('the server to listen', () => output.stderr.includes('Ctrl+C'));
  const [url, second] = output.stdout.split('\n');
  const { port, searchParams } = new URL(url);
  return {
    url,
    port,
    output,
    token: searchParams.get('token'),
    toolToken: second.split(' ').at(-1),
    stop: (signal = 'SIGINT') => (started.child.kill(signal), started.result),
  };
}

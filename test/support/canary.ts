import { once } from 'node:events';
import http from 'node:http';
import { onTestFinished } from 'vitest';

/** A server on loopback that notes the path of each request, for tests that none is made. */
export async function startCanary() {
  const paths = [];
  const server = http.createServer((request, response) => {
    paths.push(request.url);
    response.writeHead(200, { 'access-control-allow-origin': '*' }).end();
  });
  server.on('upgrade', (request, socket) => (paths.push(request.url), socket.destroy()));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return { origin: `http://127.0.0.1:${server.address().port}`, paths };
}

/** Runs in a page: asks `origin` for something in each of these ways, and waits until each has ended. */
export async function requestInEveryWay(origin) {
  const { nonce } = document.querySelector('script') ?? {};
  const added = (tag, properties) =>
    new Promise((done) =>
      document.body.append(
        Object.assign(document.createElement(tag), { onload: done, onerror: done }, properties),
      ),
    );
  const ways = {
    fetch: (url) => fetch(url),
    request: (url) =>
      new Promise((onloadend) => {
        const request = Object.assign(new XMLHttpRequest(), { onloadend });
        request.open('GET', url);
        request.send();
      }),
    beacon: (url) => navigator.sendBeacon(url),
    socket: (url) =>
      new Promise((onerror) =>
        Object.assign(new WebSocket(url.replace('http', 'ws')), { onerror }),
      ),
    image: (src) => added('img', { src }),
    script: (src) => added('script', { src, nonce }),
    module: (url) => (0, eval)(`import('${url}')`),
    style: (href) => added('link', { rel: 'stylesheet', href }),
    font: (url) => new FontFace('a', `url(${url})`).load(),
    sound: (src) => added('audio', { src }),
    frame: (src) => added('iframe', { src }),
    nested: (url) => added('iframe', { srcdoc: `<script nonce="${nonce}" src="${url}"></script>` }),
    worker: (url) =>
      new Promise((done) =>
        Object.assign(
          new Worker(
            URL.createObjectURL(new Blob([`fetch('${url}').finally(() => postMessage(0))`])),
          ),
          { onmessage: done, onerror: done },
        ),
      ),
  };
  await Promise.allSettled(
    Object.entries(ways).map(async ([name, way]) => way(`${origin}/${name}`)),
  );
  return Object.keys(ways).map((name) => `/${name}`);
}

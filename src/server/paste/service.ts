import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import path from 'node:path';
import { PORTAL_PAGE } from '../../app/share/portal';
import { isRecord } from '../../core/json';
import { isLocalAddress } from '../../core/loopback';
import { baseAddress } from '../../core/share/link';
import { HttpError, readJsonBody, send, sendError, sendJson, statusOf } from '../http';
import { Pastes, type Storage } from './pastes';

const SWEEP_MS = 60_000;
/** In bytes: the JSON around the data. */
const WRAPPING = 1024;
const TYPES: Record<string, string> = { '.html': 'text/html', '.js': 'text/javascript' };

export interface PasteOptions extends Storage {
  /** In characters. */
  maxSize: number;
  /** Those of portals elsewhere. `*` stands for any. */
  origins: string[];
  /** Files to serve beside the API, by their paths. */
  portal: Map<string, string | Buffer>;
  /** Is told of each failure that is not the caller's. */
  onFault: (error: unknown) => void;
}

/** The server is not yet listening. */
export function pasteServer(options: PasteOptions): Server {
  const pastes = new Pastes(options);
  const server = createServer((request, response) => {
    answer(pastes, options, request, response).catch((error: unknown) => {
      if (statusOf(error) !== 500) return sendError(response, error);
      options.onFault(error);
      // Its own words would name paths of this machine.
      sendError(
        response,
        new HttpError(500, 'The service cannot use its storage. Tell whoever runs it.'),
      );
    });
  });
  const sweeper = setInterval(() => {
    try {
      pastes.sweep();
    } catch (error) {
      options.onFault(error);
    }
  }, SWEEP_MS).unref();
  return server.on('close', () => clearInterval(sweeper));
}

async function answer(
  pastes: Pastes,
  options: PasteOptions,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const { method, url = '/', headers } = request;
  const [route = ''] = url.split('?');
  const name = route.slice(1) || PORTAL_PAGE;
  const file = method === 'GET' || method === 'HEAD' ? options.portal.get(name) : undefined;
  if (file !== undefined) {
    response.setHeader('Cache-Control', 'no-cache');
    return send(response, 200, `${TYPES[path.extname(name)] ?? 'text/plain'}; charset=utf-8`, file);
  }

  const isAdmitted = admit(request, response, options.origins);
  if (method === 'OPTIONS') return void response.writeHead(204).end();
  if (!isAdmitted)
    throw new HttpError(
      403,
      'Pages from this origin may not use the service. Add it to --origins.',
    );
  if (method === 'POST' && route === '/api/paste')
    return sendJson(response, 201, pastes.add(await readData(request, options.maxSize)));
  const id = /^\/api\/paste\/([^/]+)$/.exec(route)?.[1];
  if (id !== undefined && method === 'GET')
    return sendJson(response, 200, { data: pastes.get(id) });
  if (id === undefined || method !== 'DELETE')
    throw new HttpError(404, 'There is nothing at this address. Pastes are under /api/paste.');
  pastes.unpublish(id, headers.authorization?.replace(/^Bearer /i, '') ?? '');
  sendJson(response, 200, { ok: true });
}

/** Whether the request is from a program, or from a page that may call. Such a page is told so. */
function admit({ headers }: IncomingMessage, response: ServerResponse, origins: string[]): boolean {
  const { origin, host } = headers;
  response.setHeader('Vary', 'Origin');
  if (origin === undefined) return true;
  const isNear = baseAddress(origin) && (isLocalAddress(origin) || new URL(origin).host === host);
  if (!isNear && !origins.includes(origin) && !origins.includes('*')) return false;
  response.setHeader('Access-Control-Allow-Origin', origin);
  response.setHeader('Access-Control-Allow-Methods', 'GET, POST, DELETE, OPTIONS');
  response.setHeader('Access-Control-Allow-Headers', 'Content-Type, Authorization');
  return true;
}

async function readData(request: IncomingMessage, maxSize: number): Promise<string> {
  const check = (size: number): void => {
    if (size > maxSize)
      throw new HttpError(413, `The paste is too large: the limit is ${maxSize} characters.`);
  };
  const body = await readJsonBody(request, (bytes) => check(bytes - WRAPPING));
  const data = isRecord(body) ? body.data : undefined;
  if (typeof data !== 'string' || data === '')
    throw new HttpError(400, 'The body has no "data". Send {"data": "<text>"}.');
  check(data.length);
  return data;
}

import { once } from 'node:events';
import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { describeError, SignoffError, systemCode, type ErrorCode } from '../core/errors';
import { checkSize, type SIZE_LIMITS } from '../core/limits';

/** A refusal whose status no `ErrorCode` stands for. */
export class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** How long the rest of a refused body is taken and thrown away. */
const DRAIN_MS = 5000;

const STATUSES: Partial<Record<ErrorCode, number>> = {
  usage: 400,
  'bad-input': 400,
  unreadable: 400,
  'not-found': 404,
  conflict: 409,
  limit: 413,
};

export function statusOf(error: unknown): number {
  if (error instanceof HttpError) return error.status;
  return (error instanceof SignoffError ? STATUSES[error.code] : undefined) ?? 500;
}

export function send(
  response: ServerResponse,
  status: number,
  type: string,
  body: string | Buffer,
): void {
  const { req: request } = response;
  const hasBody =
    Number(request.headers['content-length']) > 0 || request.headers['transfer-encoding'];
  const isUnread = hasBody && !request.complete;
  response.writeHead(status, {
    'Content-Type': type,
    'Content-Length': Buffer.byteLength(body),
    'X-Content-Type-Options': 'nosniff',
    ...(isUnread && { Connection: 'close' }),
  });
  if (!isUnread) return void response.end(body);
  // Cut off in the middle of its body, a client never reads why.
  response.write(body);
  const timer = setTimeout(() => response.end(), DRAIN_MS).unref();
  request.resume().once('end', () => (clearTimeout(timer), response.end()));
}

export function sendJson(response: ServerResponse, status: number, value: unknown): void {
  response.setHeader('Cache-Control', 'no-store');
  send(response, status, 'application/json', JSON.stringify(value));
}

export function sendError(response: ServerResponse, error: unknown): void {
  if (response.headersSent) response.end();
  else sendJson(response, statusOf(error), { error: describeError(error) });
}

/** `check` throws for a body of that many bytes, and is asked before they are held. */
export async function readJsonBody(
  request: IncomingMessage,
  check: (bytes: number) => void,
): Promise<unknown> {
  check(Number(request.headers['content-length'] ?? 0));
  const chunks: Buffer[] = [];
  let size = 0;
  // Left open after a refusal, or the client would not get the reason.
  const body = request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>;
  for await (const chunk of body) {
    check((size += chunk.length));
    chunks.push(chunk);
  }
  try {
    return JSON.parse(new TextDecoder().decode(Buffer.concat(chunks)));
  } catch {
    throw new SignoffError('bad-input', 'The body is not JSON. Send one JSON value, in UTF-8.');
  }
}

export function within(limit: keyof typeof SIZE_LIMITS): (bytes: number) => void {
  return (bytes) => checkSize(limit, 'The request', bytes);
}

const LISTEN_CAUSES: Record<string, string> = {
  EADDRINUSE: 'that port is in use. Choose another with --port.',
  EACCES: 'that port needs other rights. Choose one above 1023 with --port.',
  EADDRNOTAVAIL: 'this machine has no such address. Check --host.',
  ENOTFOUND: 'that name is not known. Check --host.',
};

/** Resolves to the port, which the system chooses if `port` is 0. */
export async function listen(server: Server, host: string, port: number): Promise<number> {
  try {
    await once(server.listen(port, host), 'listening');
    return (server.address() as AddressInfo).port;
  } catch (error) {
    const cause = LISTEN_CAUSES[systemCode(error) ?? ''];
    if (cause === undefined) throw error;
    throw new SignoffError('conflict', `Cannot listen on ${host}:${port}: ${cause}`);
  }
}

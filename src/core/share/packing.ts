import { SignoffError } from '../errors';
import { checkSize, MEGABYTE, SIZE_LIMITS } from '../limits';
import { fromBase64Url, toBase64Url, type Bytes } from './base64';

/** A browser inflates all that it is given at once, to as much as a thousand times the size. */
const SLICE = 4096;

export function cutOffError(): SignoffError {
  return new SignoffError(
    'bad-input',
    'The link is cut off or damaged. Ask for it again, as a file if your chat shortens long messages.',
  );
}

/** JSON, raw DEFLATE and base64url: the same wrapping as Plannotator's. */
export async function pack(payload: unknown): Promise<string> {
  const json = new Blob([JSON.stringify(payload)]);
  checkSize('shared review', 'The review', json.size);
  const deflated = json.stream().pipeThrough(new CompressionStream('deflate-raw'));
  return toBase64Url(new Uint8Array(await new Response(deflated).arrayBuffer()));
}

export async function unpack(packed: string): Promise<unknown> {
  const bytes = fromBase64Url(packed);
  if (!bytes) throw cutOffError();
  try {
    return JSON.parse(await inflate(bytes));
  } catch (error) {
    throw error instanceof SignoffError ? error : cutOffError();
  }
}

function inflate(bytes: Bytes): Promise<string> {
  const limit = SIZE_LIMITS['shared review'];
  let at = 0;
  const slices = new ReadableStream<Bytes>({
    pull(controller): void {
      if (at < bytes.length) controller.enqueue(bytes.subarray(at, (at += SLICE)));
      else controller.close();
    },
  });
  return readText(
    slices.pipeThrough<Uint8Array>(new DecompressionStream('deflate-raw')),
    limit,
    `The link is too large: it inflates past the shared review limit of ${limit / MEGABYTE} MB. Ask for the review as an HTML file.`,
  );
}

/** Stops reading, and throws `refusal`, once there are more than `limit` bytes. */
export async function readText(
  stream: ReadableStream<Uint8Array>,
  limit: number,
  refusal: string,
): Promise<string> {
  const [reader, decoder] = [stream.getReader(), new TextDecoder()];
  for (let text = '', size = 0; ;) {
    const { done, value } = await reader.read();
    if (done) return text + decoder.decode();
    if ((size += value.length) > limit) {
      await reader.cancel();
      throw new SignoffError('limit', refusal);
    }
    text += decoder.decode(value, { stream: true });
  }
}

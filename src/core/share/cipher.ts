import { SignoffError } from '../errors';
import { fromBase64Url, toBase64Url } from './base64';
import { cutOffError } from './packing';

const CIPHER = 'AES-GCM';
const KEY_BYTES = 32;
const IV_BYTES = 12;

/** A browser keeps its cryptography from a page that came over plain HTTP. */
function subtle(): typeof crypto.subtle {
  const found = (crypto as Partial<typeof crypto>).subtle;
  if (found) return found;
  throw new SignoffError(
    'conflict',
    'A browser encrypts and decrypts only in a page that came over HTTPS. Use the portal at an https address.',
  );
}

/** Under a new key. `data` is the IV, the ciphertext and the tag. */
export async function encrypt(text: string): Promise<{ data: string; key: string }> {
  const raw = crypto.getRandomValues(new Uint8Array(KEY_BYTES));
  const iv = crypto.getRandomValues(new Uint8Array(IV_BYTES));
  const key = await subtle().importKey('raw', raw, CIPHER, false, ['encrypt']);
  const sealed = await subtle().encrypt({ name: CIPHER, iv }, key, new TextEncoder().encode(text));
  const data = new Uint8Array(IV_BYTES + sealed.byteLength);
  data.set(iv);
  data.set(new Uint8Array(sealed), IV_BYTES);
  return { data: toBase64Url(data), key: toBase64Url(raw) };
}

export function isWholeKey(key: string): boolean {
  return fromBase64Url(key)?.length === KEY_BYTES;
}

export async function decrypt(data: string, givenKey: string): Promise<string> {
  const [raw, bytes = new Uint8Array()] = [fromBase64Url(givenKey), fromBase64Url(data)];
  if (raw?.length !== KEY_BYTES) throw cutOffError();
  const key = await subtle().importKey('raw', raw, CIPHER, false, ['decrypt']);
  const [iv, sealed] = [bytes.subarray(0, IV_BYTES), bytes.subarray(IV_BYTES)];
  try {
    return new TextDecoder().decode(await subtle().decrypt({ name: CIPHER, iv }, key, sealed));
  } catch {
    throw new SignoffError(
      'bad-input',
      "The link's key is wrong, or the stored review was altered. Ask for the link again.",
    );
  }
}

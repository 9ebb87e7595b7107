import { SignoffError } from '../core/errors';
import { checkSizeSoFar } from '../core/limits';
import { toLf } from '../core/text/line-ends';
import { withoutControls } from '../core/text/words';
import { decodeText } from '../workspace/encoding';
import { encodingNotice, readTextFile } from '../workspace/text-file';
import { readStdin, warn } from './streams';

/** The text of a file, or of stdin for `-`, with LF line ends. A guessed encoding is named on stderr. */
export function readDocument(name: string): string {
  const { text, guessedEncoding } = name === '-' ? readInput() : readTextFile(name, name);
  if (guessedEncoding)
    warn(withoutControls(encodingNotice(name === '-' ? 'The input' : name, guessedEncoding)));
  return text;
}

function readInput(): { text: string; guessedEncoding?: string } {
  const decoded = decodeText(readStdin((bytes) => checkSizeSoFar('document', 'The input', bytes)));
  if (!decoded) throw new SignoffError('unreadable', 'The input is binary. Send text.');
  if (!decoded.text.trim())
    throw new SignoffError(
      'unreadable',
      'The input is empty. Send the text on stdin, or name a file.',
    );
  return {
    text: toLf(decoded.text),
    guessedEncoding: decoded.guessed ? decoded.encoding : undefined,
  };
}

import { occurrences, partitionPoint } from './span';

export function toLf(text: string): string {
  return text.replace(/\r\n?/g, '\n');
}

/**
 * Signoff works on LF text throughout, while its public offsets count line ends as saved.
 * This converts between the two for one saved text.
 */
export class SavedOffsets {
  /** Where each CRLF starts, in the saved text and in the LF text. */
  private readonly saved: number[];
  private readonly normalised: number[];

  constructor(savedText: string) {
    this.saved = occurrences(savedText, '\r\n');
    this.normalised = this.saved.map((at, earlier) => at - earlier);
  }

  toSaved(offset: number): number {
    return offset + partitionPoint(this.normalised, (at) => at >= offset);
  }

  fromSaved(offset: number): number {
    return offset - partitionPoint(this.saved, (at) => at >= offset);
  }
}

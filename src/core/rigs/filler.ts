import { isRecord } from '../json';
import { SIZE_LIMITS } from '../limits';
import { shown } from '../widgets/fields';

const PLACEHOLDER = /\{\{\s*([\p{L}\p{M}\p{N}_.-]+)\s*\}\}/gu;
const ONLY_PLACEHOLDER = new RegExp(`^${PLACEHOLDER.source}$`, 'u');

export function lookUp(data: unknown, path: string): unknown {
  return path
    .split('.')
    .reduce<unknown>(
      (parent, name) =>
        typeof parent === 'object' && parent !== null && Object.hasOwn(parent, name)
          ? (parent as Record<string, unknown>)[name]
          : undefined,
      data,
    );
}

/** Puts data in place of `{{name}}`, up to a document's size, as much data in many places multiplies. */
export class Filler {
  private room: number = SIZE_LIMITS.document;

  get isFull(): boolean {
    return this.room < 0;
  }

  /** Text that is only a placeholder becomes the data itself, such as a list. */
  filled(value: unknown, data: unknown): unknown {
    if (!this.take(typeof value === 'string' ? value.length : 1)) return value;
    if (Array.isArray(value)) return value.map((item) => this.filled(item, data));
    if (isRecord(value))
      return Object.fromEntries(
        Object.entries(value).map(([name, field]) => [name, this.filled(field, data)]),
      );
    if (typeof value !== 'string') return value;
    const path = ONLY_PLACEHOLDER.exec(value)?.[1];
    const whole = path === undefined ? undefined : lookUp(data, path);
    if (whole === undefined || whole === null) return this.filledText(value, data, String);
    return this.take(JSON.stringify(whole).length) ? whole : value;
  }

  filledText(text: string, data: unknown, escape: (text: string) => string): string {
    return text.replace(PLACEHOLDER, (written, path: string) => {
      const found = this.isFull ? undefined : lookUp(data, path);
      const words = found === undefined ? written : escape(shown(found));
      return this.take(words.length) ? words : written;
    });
  }

  private take(size: number): boolean {
    this.room -= size;
    return !this.isFull;
  }
}

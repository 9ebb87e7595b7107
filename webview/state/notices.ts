import { signal } from '@preact/signals';
import { describeError } from '../../src/core/errors';

export interface Toast {
  text: string;
  isError?: boolean;
  undo?: () => void;
  /** Makes it a warning, with a button that goes ahead all the same. */
  anyway?: { label: string; run: () => void };
}

const TOAST_MS = 3000;
const UNDO_MS = 20_000;
/** In characters. A longer text stays until it is closed, as it may name a file to look at. */
const MAX_PASSING_LENGTH = 120;

export const toast = signal<Toast | undefined>(undefined);
/** Read out by a screen reader, and not shown. */
export const announcement = signal('');
let timer: number | undefined;

export function showToast(next: Toast): void {
  toast.value = next;
  clearTimeout(timer);
  const stays = next.isError === true || !!next.anyway || next.text.length > MAX_PASSING_LENGTH;
  if (!stays) timer = setTimeout(closeToast, next.undo ? UNDO_MS : TOAST_MS);
}

export function closeToast(): void {
  toast.value = undefined;
}

export function undo(): void {
  const action = toast.value?.undo;
  closeToast();
  action?.();
}

/** Lets something run on, and shows its failure if it has one. */
export function attempt(work: Promise<unknown>): void {
  work.catch((error: unknown) => showToast({ text: describeError(error), isError: true }));
}

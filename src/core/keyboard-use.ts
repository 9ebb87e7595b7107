import * as z from 'zod/mini';

/**
 * What a panel tells VS Code's host about the keyboard, which no API does. It is no call, and gets no reply.
 * `typing`: the caret is in a box, or a key was just pressed. `reading`: keys would act as shortcuts.
 */
export const keyboardUseSchema = z.object({
  keyboard: z.enum(['typing', 'reading', 'elsewhere']),
});

export type KeyboardUse = z.infer<typeof keyboardUseSchema>['keyboard'];

/** For how long after a key the next one is taken to be on its way. */
export const TYPING_PAUSE_MS = 3000;

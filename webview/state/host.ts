import { batch, signal } from '@preact/signals';
import * as z from 'zod/mini';
import { isRecord } from '../../src/core/json';
import { CALLS, hostMessageSchema, type CheckTarget, type Snapshot } from '../../src/core/protocol';
import { makeClient, notUnderstood } from '../client';
import type { Transport } from '../transport';

/** After its extension host has ended, a panel stays on show with nothing behind it. */
export const isHostSilent = signal(false);

/** Says what is wrong with the latest snapshot. While it is set, the page shows an older one. */
export const unreadableSnapshot = signal<string | undefined>(undefined);
const textsSchema = z.record(z.string(), z.string());

/** These may wait for the person, as when they pick a terminal, or for git in a huge repository. */
const PATIENT: (keyof typeof CALLS)[] = [
  'decide',
  'deliver',
  'openLink',
  'openChanges',
  'revertChange',
  'undoRevert',
  'applySuggestion',
  'undoSuggestion',
  'writeRig',
  'actOnTask',
];
const client = makeClient(CALLS, PATIENT, (isSilent) => (isHostSilent.value = isSilent));

export const { call } = client;

/** Set by the page that can run a script from `signoff page eval`. */
export const scripts: { run?: (id: string, script: string) => void } = {};

/** Goes up when the host's end is new, and has to be told again what the page has asked of it. */
export const reconnections = signal(0);

export function connect(
  transport: Transport,
  onSnapshot: (snapshot: Snapshot) => void,
  onGoToCheck: (target: CheckTarget) => void,
): void {
  /** The host sends each text once, so those of a snapshot that was not understood go with the next. */
  let missedTexts: Snapshot['texts'] = {};
  client.connect(transport, (received) => {
    const { data: message, error } = hostMessageSchema.safeParse(received);
    if (message?.type === 'snapshot') {
      const texts = { ...missedTexts, ...message.texts };
      missedTexts = {};
      batch(() => {
        unreadableSnapshot.value = undefined;
        onSnapshot({ ...message, texts });
      });
    } else if (message?.type === 'go-to-check') onGoToCheck(message.target);
    else if (message) scripts.run?.(message.id, message.script);
    else if (isRecord(received) && received.type === 'snapshot') {
      missedTexts = { ...missedTexts, ...textsSchema.safeParse(received.texts).data };
      unreadableSnapshot.value = notUnderstood('the latest state of the review', error);
    }
  });
}

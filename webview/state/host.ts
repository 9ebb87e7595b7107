import { batch } from '@preact/signals';
import {
  CALLS,
  hostMessageSchema,
  type CallInput,
  type CallName,
  type CallOutput,
  type CheckTarget,
  type Snapshot,
} from '../../src/core/protocol';
import type { Transport } from '../transport';

const TIMEOUT_MS = 15_000;
/** These may wait for the person, as when they pick a terminal, or for git in a huge repository. */
const PATIENT_TIMEOUT_MS = 10 * 60_000;
const PATIENT_CALLS: CallName[] = [
  'decide',
  'deliver',
  'openLink',
  'openChanges',
  'revertChange',
  'undoRevert',
  'applySuggestion',
  'writeRig',
  'actOnTask',
];

interface Pending {
  resolve(output: unknown): void;
  reject(error: Error): void;
}

const pending = new Map<number, Pending>();
let transport: Transport | undefined;
let lastId = 0;

/** Set by the page that can run a script from `signoff page eval`. */
export const scripts: { run?: (id: string, script: string) => void } = {};

export function connect(
  to: Transport,
  onSnapshot: (snapshot: Snapshot) => void,
  onGoToCheck: (target: CheckTarget) => void,
): void {
  transport = to;
  to.onMessage((received) => {
    const { data: message } = hostMessageSchema.safeParse(received);
    if (message?.type === 'snapshot') batch(() => onSnapshot(message));
    else if (message?.type === 'go-to-check') onGoToCheck(message.target);
    else if (message?.type === 'script') scripts.run?.(message.id, message.script);
    else if (message?.type === 'result') pending.get(message.id)?.resolve(message.output);
    else if (message) pending.get(message.id)?.reject(new Error(message.message));
  });
}

export async function call<Name extends CallName>(
  name: Name,
  input: CallInput<Name>,
): Promise<CallOutput<Name>> {
  const id = ++lastId;
  let timer: number | undefined;
  try {
    const output = await new Promise((resolve, reject) => {
      pending.set(id, { resolve, reject });
      timer = setTimeout(
        () =>
          reject(new Error('Signoff is not answering. What you typed is kept: reload the window.')),
        PATIENT_CALLS.includes(name) ? PATIENT_TIMEOUT_MS : TIMEOUT_MS,
      );
      transport?.send({ id, call: name, input });
    });
    return CALLS[name].output.safeParse(output).data as CallOutput<Name>;
  } finally {
    clearTimeout(timer);
    pending.delete(id);
  }
}

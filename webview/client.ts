import type * as z from 'zod/mini';
import { replySchema, type CallTable } from '../src/core/calls';
import type { Transport } from './transport';

export const NOT_ANSWERING = 'Signoff is not answering. What you type is kept: reload the window.';

/** A host that has said nothing for this long after a call is likely gone. */
const SILENCE_MS = 4000;
const TIMEOUT_MS = 15_000;
const PATIENT_TIMEOUT_MS = 10 * 60_000;

interface Pending {
  resolve(output: unknown): void;
  reject(error: Error): void;
}

export interface Client<Table extends CallTable> {
  /** `onMessage` gets whatever the host sends that is no reply to a call. */
  connect: (transport: Transport, onMessage: (message: unknown) => void) => void;
  call: <Name extends keyof Table & string>(
    name: Name,
    input: z.infer<Table[Name]['input']>,
  ) => Promise<z.infer<Table[Name]['output']>>;
}

/** A page's end of a table of calls. The `patient` ones may take minutes. */
export function makeClient<Table extends CallTable>(
  table: Table,
  patient: (keyof Table)[] = [],
  onSilence?: (isSilent: boolean) => void,
): Client<Table> {
  const pending = new Map<number, Pending>();
  let connected: Transport | undefined;
  let lastId = 0;
  let silence: number | undefined;
  return {
    connect(transport, onMessage): void {
      connected = transport;
      transport.onMessage((received) => {
        clearTimeout(silence);
        silence = undefined;
        onSilence?.(false);
        const { data: reply } = replySchema.safeParse(received);
        if (!reply) onMessage(received);
        else if (reply.type === 'result') pending.get(reply.id)?.resolve(reply.output);
        else pending.get(reply.id)?.reject(new Error(reply.message));
      });
    },

    async call(name, input): Promise<never> {
      const id = ++lastId;
      let timer: number | undefined;
      try {
        const output = await new Promise((resolve, reject) => {
          pending.set(id, { resolve, reject });
          timer = setTimeout(
            () => reject(new Error(NOT_ANSWERING)),
            patient.includes(name) ? PATIENT_TIMEOUT_MS : TIMEOUT_MS,
          );
          if (!patient.includes(name)) silence ??= setTimeout(() => onSilence?.(true), SILENCE_MS);
          connected?.send({ id, call: name, input });
        });
        return table[name]?.output.safeParse(output).data as never;
      } finally {
        clearTimeout(timer);
        pending.delete(id);
      }
    },
  };
}

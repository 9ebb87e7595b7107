import type * as z from 'zod/mini';
import { nothing, replySchema, type CallTable } from '../src/core/calls';
import type { Transport } from './transport';

export const NOT_ANSWERING = 'Signoff is not answering. What you type is kept: reload the window.';

/** For what a host of another version may send. `what` is its name, and the issue's path says where it is wrong. */
export function notUnderstood(what: string, { issues }: z.core.$ZodError): string {
  const path = issues[0]?.path.join('.');
  return `This page does not understand ${what}${path ? ` (at ${path})` : ''}. Reload it: what you wrote is kept.`;
}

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
          const giveUp = (): void => {
            // So that its end is announced too, though other messages have come meanwhile.
            onSilence?.(true);
            reject(new Error(NOT_ANSWERING));
          };
          timer = setTimeout(giveUp, patient.includes(name) ? PATIENT_TIMEOUT_MS : TIMEOUT_MS);
          if (!patient.includes(name)) silence ??= setTimeout(() => onSilence?.(true), SILENCE_MS);
          connected?.send({ id, call: name, input });
        });
        const schema = table[name]?.output ?? nothing;
        // Such a call's handler may return anything.
        if (schema === nothing) return undefined as never;
        const { data, error } = schema.safeParse(output);
        if (error) throw new Error(notUnderstood(`Signoff's answer to "${name}"`, error));
        return data as never;
      } finally {
        clearTimeout(timer);
        pending.delete(id);
      }
    },
  };
}

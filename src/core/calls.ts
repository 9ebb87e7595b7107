import * as z from 'zod/mini';
import { SignoffError } from './errors';

/* How any page asks things of its host. Each page has a table of calls, which both ends check. */

export type CallTable = Record<string, { input: z.ZodMiniType; output: z.ZodMiniType }>;

export const call = <Input extends z.ZodMiniType, Output extends z.ZodMiniType>(
  input: Input,
  output: Output,
): { input: Input; output: Output } => ({ input, output });

export const nothing = z.optional(z.null());

type Returned<Output> = undefined extends Output ? unknown : Output;

export type HandlersOf<Table extends CallTable> = {
  [Name in keyof Table]: (
    input: z.infer<Table[Name]['input']>,
  ) => Returned<z.infer<Table[Name]['output']>> | Promise<Returned<z.infer<Table[Name]['output']>>>;
};

const pageMessageSchema = z.object({ id: z.int(), call: z.string(), input: z.unknown() });
export type PageMessage = z.infer<typeof pageMessageSchema>;

export const replySchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('result'), id: z.int(), output: z.optional(z.unknown()) }),
  z.object({ type: z.literal('error'), id: z.int(), message: z.string() }),
]);
export type Reply = z.infer<typeof replySchema>;

/** The host's end of one page, whatever carries its messages. */
export interface HostSession {
  receive(message: unknown): Promise<void>;
  dispose(): void;
}

export interface Answerer<Table extends CallTable> {
  table: Table;
  handlerOf(name: keyof Table): HandlersOf<Table>[keyof Table];
  post(reply: Reply): void;
  /** Puts a failure into words. */
  explain(error: unknown): string;
}

/** Answers a page's call, with a result or an error. What is no call at all is dropped. */
export async function answerCall<Table extends CallTable>(
  received: unknown,
  answerer: Answerer<Table>,
): Promise<void> {
  const { data: message } = pageMessageSchema.safeParse(received);
  if (!message) return;
  const { id, call: name } = message;
  try {
    const known = Object.hasOwn(answerer.table, name) ? answerer.table[name] : undefined;
    const input = known?.input.safeParse(message.input);
    if (!input?.success)
      throw new SignoffError(
        'bad-input',
        `The page sent a "${name}" that is not understood. Open it again.`,
      );
    const handler = answerer.handlerOf(name) as (input: unknown) => unknown;
    answerer.post({ type: 'result', id, output: await handler(input.data) });
  } catch (error) {
    answerer.post({ type: 'error', id, message: answerer.explain(error) });
  }
}

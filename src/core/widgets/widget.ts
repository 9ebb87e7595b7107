import type * as z from 'zod/mini';
import type { Answer } from '../answers';

/** All that Signoff knows of one kind of widget but its view, which is `webview/widgets/<name>/view.tsx`. */
export interface Widget<Spec = unknown> {
  name: string;
  /** When to use it, in one sentence for an agent. */
  use: string;
  /** Built when first used. It fills in ids and defaults, so that nothing else has to. */
  schema: z.ZodMiniType<Spec>;
  /** A body in YAML. */
  example: string;
  /** Reads a body that is neither YAML nor JSON. */
  read?(body: string): unknown;
  heading(spec: Spec): { title?: string; subtitle?: string };
  /**
   * What the agent is told: one instruction for each thing that the person changed or decided, with
   * the old and the new value. Entries that fit no item say nothing. Absent if it takes no input.
   */
  feedback?(spec: Spec, answer: Answer): string[];
  /** The content, without the heading, as Markdown for where nothing can be operated. */
  plain(spec: Spec, answer: Answer): string;
}

/** The checked content of a widget, for its view. */
export type SpecOf<Kind> = Kind extends Widget<infer Spec> ? Spec : never;

export function defineWidget<Spec>(widget: Widget<Spec>): Widget<Spec> {
  return widget;
}

import * as z from 'zod/mini';
import { elementSchema } from '../../src/core/events';
import type { PageElement } from '../../src/core/model';

/* What the app and a sandboxed frame say to each other. Nothing that a frame says is trusted. */

export type Theme = 'light' | 'dark';

/** A rig's values in each form that its preview gets them in. */
export interface Tuning {
  values: Record<string, string | number | boolean>;
  texts: Record<string, string>;
  properties: Record<string, string>;
  attributes: Record<string, string>;
}

const short = z.string().check(z.maxLength(5000));

/** What the person changed in a field or in editable text. */
export const typedSchema = z.object({
  source: z.enum(['field', 'edit']),
  selector: short,
  serial: short,
  about: z.optional(short),
  text: z.string(),
  was: z.string(),
});
export type Typed = z.infer<typeof typedSchema>;

/** What a frame knows before the agent's scripts run. */
export interface Setup {
  nonce: string;
  theme: Theme;
  rig?: { tuning: Tuning; data: unknown; scriptLine: number };
  page?: { storage: Record<string, string>; typed: Typed[]; scrollY: number };
}

export interface Mark {
  id: string;
  label: string;
  element: PageElement;
  /** What its text has become in the file, if that is known. */
  reworded?: string;
  isActive: boolean;
}

export type ToFrame =
  | { type: 'tuning'; tuning: Tuning }
  | { type: 'theme'; theme: Theme }
  | { type: 'replay' }
  | { type: 'picking'; isOn: boolean }
  | { type: 'marks'; marks: Mark[] }
  | { type: 'reveal'; id: string }
  | { type: 'unselect' }
  | { type: 'evaluate'; id: string; script: string };

const box = z.object({ left: z.number(), top: z.number(), bottom: z.number() });
const message = <Type extends string, Shape extends z.core.$ZodShape>(
  type: Type,
  shape: Shape,
): z.ZodMiniObject<Shape & { type: z.ZodMiniLiteral<Type> }> =>
  z.object({ ...shape, type: z.literal(type) });

export const fromFrameSchema = z.discriminatedUnion('type', [
  message('loaded', {}),
  /** Its document is going, for a reload or an address that is blocked. */
  message('left', {}),
  message('height', { height: z.number() }),
  message('scrolled', { y: z.number() }),
  message('problem', { text: short }),
  message('notice', { text: short }),
  message('link', { href: short }),
  message('key', { key: short }),
  message('report', { text: z.string() }),
  message('selected', { selection: z.optional(z.object({ element: elementSchema, box })) }),
  message('picked', { element: elementSchema }),
  message('mark-clicked', { id: short }),
  /** The marks that are on nothing that the frame shows. */
  message('lost', { ids: z.array(short) }),
  message('typed', {
    source: z.enum(['field', 'edit']),
    selector: short,
    serial: short,
    about: z.optional(short),
    /** Absent for a password. `shown` are the lines in which the page has repeated the words. */
    change: z.optional(
      z.object({ text: z.string(), was: z.string(), shown: z.optional(z.string()) }),
    ),
    isTakenBack: z.boolean(),
  }),
  /** The page has emptied a changed field, or uses it for something else. */
  message('cleared', { field: short }),
  message('proposal', {
    source: z.enum(['form', 'submit', 'copy']),
    name: short,
    button: short,
    about: z.optional(short),
    text: z.string(),
    /** The changed fields whose content it holds, and the form that it is the page's own account of. */
    covers: z.array(typedSchema),
    coversForm: z.optional(short),
    /** The ids of all changed fields that the page still has. */
    present: z.array(short),
  }),
  message('copied', { text: z.string() }),
  message('storage', { items: z.record(z.string(), z.string()) }),
  message('evaluated', { id: short, json: z.optional(z.string()), error: z.optional(z.string()) }),
]);

export type FromFrame = z.infer<typeof fromFrameSchema>;
export type From<Type extends FromFrame['type']> = Extract<FromFrame, { type: Type }>;

import * as z from 'zod/mini';

/** What may be written, as opposed to what comes out once ids and defaults are filled in. */
export function jsonSchemaOf(schema: z.ZodMiniType): Record<string, unknown> {
  return z.toJSONSchema(schema, {
    io: 'input',
    unrepresentable: 'any',
    // zod takes a field that is read leniently for one that may be left out.
    override({ zodSchema, jsonSchema }): void {
      const { def } = zodSchema._zod;
      if (def.type !== 'object') return;
      const needed = Object.entries(def.shape).filter(
        ([, field]) => !z.safeParse(field, undefined).success,
      );
      if (needed.length > 0) jsonSchema.required = needed.map(([name]) => name);
    },
  });
}

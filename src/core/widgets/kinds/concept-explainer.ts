import * as z from 'zod/mini';
import { header, label, listOf, optionalList, text } from '../fields';
import { defineWidget } from '../widget';
import { escaped, joined } from '../words';
import { plainCode, plainHeading } from './plain-blocks';

export const conceptExplainer = defineWidget({
  name: 'concept-explainer',
  use: 'An idea explained in sections, with code samples and a glossary. It takes no answer.',
  schema: z.lazy(() =>
    z.object({
      title: header.title,
      subtitle: header.subtitle,
      intro_md: z.optional(text),
      sections: listOf(
        z.object({
          title: label,
          body_md: z.optional(text),
          code_samples: optionalList(
            z.object({ lang: z.optional(text), code: text, label: z.optional(label) }),
          ),
        }),
        1,
      ),
      glossary: optionalList(z.object({ term: label, definition: text })),
    }),
  ),
  example: `title: Idempotency keys
intro_md: A request that is sent twice should take effect **once**.
sections:
  - title: What the client does
    body_md: It makes one key for each action, and sends it with every retry.
    code_samples:
      - { lang: ts, label: TypeScript, code: "headers.set('Idempotency-Key', key);" }
      - { lang: bash, label: Shell, code: 'curl -H "Idempotency-Key: $KEY" "$URL"' }
  - title: What the server does
    body_md: It stores the first response under the key, and gives it again.
glossary:
  - { term: Retry, definition: The same request sent again after no answer came. }`,
  heading: ({ title, subtitle }) => ({ title, subtitle }),
  plain: ({ intro_md: intro, sections, glossary }) =>
    joined(
      '\n\n',
      intro?.trim(),
      sections.flatMap(({ title, body_md: body, code_samples: samples }) => [
        plainHeading(title),
        body?.trim(),
        ...samples.flatMap((sample) => [
          sample.label && escaped(sample.label),
          plainCode(sample.code, sample.lang),
        ]),
      ]),
      glossary.length > 0 && plainHeading('Glossary'),
      glossary
        .map(({ term, definition }) => `- **${escaped(term)}**: ${escaped(definition)}`)
        .join('\n'),
    ),
});

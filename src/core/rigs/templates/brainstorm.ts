import * as z from 'zod/mini';
import { label, listOf, number, optionalList, text } from '../../widgets/fields';
import type { Template } from './template';

export const brainstorm: Template = {
  name: 'brainstorm',
  data: z.lazy(() => {
    const score = z._default(z.pipe(number, z.number().check(z.gte(1), z.lte(5))), 3);
    const idea = z.object({
      title: label,
      detail: z._default(text, ''),
      impact: score,
      effort: score,
      meets: optionalList(label),
    });
    return z.object({ constraints: optionalList(label), ideas: listOf(idea, 1) }).check(
      z.superRefine(({ constraints, ideas }, context) => {
        const known = new Set(constraints);
        for (const [index, { meets }] of ideas.entries()) {
          const unknown = meets.find((name) => !known.has(name));
          if (unknown !== undefined)
            context.addIssue({
              code: 'custom',
              path: ['ideas', index, 'meets'],
              message: `has "${unknown}", which is not among the constraints`,
            });
        }
      }),
    );
  }),
  text: `title: Brainstorm
subtitle: Ideas against constraints. Click an idea to comment on it.
data:
  constraints: [Works offline, No new service, No migration]
  ideas:
    - { title: Cache the last results, detail: Show them at once and refresh behind., impact: 4, effort: 2, meets: [Works offline, No new service, No migration] }
    - { title: Hosted search index, detail: Typos and ranking come with it., impact: 5, effort: 4, meets: [No migration] }
    - { title: Full-text index in Postgres, detail: One column and one trigger., impact: 4, effort: 3, meets: [No new service] }
    - { title: Wait for a pause in typing, detail: A third of the requests., impact: 2, effort: 1, meets: [Works offline, No new service, No migration] }
    - { title: Search on the device, detail: The whole catalogue is 40 MB., impact: 5, effort: 5, meets: [Works offline, No new service] }
controls:
  - { each: constraints, id: "must-{{id}}", label: "{{label}}", group: Must hold, type: toggle, default: false }
  - { id: effort, label: Most effort, group: Limits, type: slider, min: 1, max: 5, step: 1, default: 5 }
  - { id: impact, label: Least impact, group: Limits, type: slider, min: 1, max: 5, step: 1, default: 1 }
  - { id: order, label: Order by, group: Limits, type: select, options: [best value, impact, effort] }
presets:
  - { name: Anything goes, values: {} }
  - { name: Quick wins, values: { effort: 2 } }
  - { name: Big bets, values: { impact: 5, order: impact } }
  - { name: Every constraint, values: { must-*: true } }
html: <p role="status"></p><main></main>
css: |
  body { padding: 12px; font-size: 13px; --quiet: light-dark(#5b6270, #a3aab8); }
  p { margin: 0 0 8px; color: var(--quiet); }
  main { display: grid; grid-template-columns: repeat(auto-fill, minmax(240px, 1fr)); gap: 6px; }
  button { display: grid; grid-template-columns: 1fr auto; gap: 0 8px; padding: 7px 10px; border: 1px solid transparent; border-radius: 6px; background: light-dark(#f0f2f5, #23262e); color: inherit; font: inherit; text-align: left; }
  small { color: var(--quiet); font-size: 12px; }
  small:last-child { grid-column: 1 / -1; }
  .out { border: 1px dashed var(--quiet); background: none; color: var(--quiet); }
  .out b { font-weight: 400; text-decoration: line-through; }
script: |
  const { constraints, ideas } = signoff.data;
  const make = (tag, textContent) => Object.assign(document.createElement(tag), { textContent });
  const SCORES = {
    'best value': (idea) => idea.impact / idea.effort,
    impact: (idea) => idea.impact,
    effort: (idea) => -idea.effort,
  };
  signoff.onValues((values) => {
    const score = SCORES[values.order];
    const judged = ideas.map((idea) => {
      const broken = constraints.filter((name, index) => values['must-' + (index + 1)] && !idea.meets.includes(name));
      const faults = [
        broken.length > 0 && 'Breaks: ' + broken.join(', '),
        idea.effort > values.effort && 'Too much effort',
        idea.impact < values.impact && 'Too little impact',
      ];
      return { ...idea, fault: faults.filter(Boolean).join('. ') };
    });
    judged.sort((a, b) => Boolean(a.fault) - Boolean(b.fault) || score(b) - score(a));
    const cards = judged.map((idea) => {
      const card = make('button', '');
      card.className = idea.fault ? 'out' : '';
      card.dataset.note = idea.title;
      card.append(make('b', idea.title), make('small', 'Impact ' + idea.impact + ' · Effort ' + idea.effort), make('small', idea.fault || idea.detail));
      return card;
    });
    const left = judged.filter((idea) => !idea.fault).map((idea) => idea.title);
    document.querySelector('main').replaceChildren(...cards);
    document.querySelector('p').textContent = left.length + ' of ' + ideas.length + ' ideas fit';
    signoff.report('The ideas that fit, best first: ' + (left.join('; ') || 'none'));
  });
`,
};

import type { Answer } from '../answers';
import { fenced } from '../packet';
import { oneLine } from '../text/words';
import { plainQuote, strong } from '../widgets/kinds/asking-words';
import { defineWidget } from '../widgets/widget';
import { escaped, joined, markdownTable, named, quoted, withNote } from '../widgets/words';
import { changesOf, isWritten, type Change } from './changes';
import { chosenVariant, ENTRY, startValues, valuesOf, type Rig, type Scene } from './model';
import { rigSchema } from './schema';

function instruction({ control, property, selector, file, value, was }: Change): string {
  const isProse = control?.type === 'text' && property === undefined;
  const word = (text: string): string =>
    isProse || !text.trim() || text !== oneLine(text) ? quoted(text) : text;
  const name =
    property === undefined ? named(control?.label ?? '', control?.id) : oneLine(property);
  return joined(
    ' ',
    `Set ${name} to ${word(value)} (was ${word(was)})`,
    selector && `on ${oneLine(selector)}`,
    file && `in ${oneLine(file)}`,
  );
}

function feedback(rig: Rig, answer: Answer): string[] {
  const chosen = chosenVariant(rig, answer);
  const told = (change: Change): string =>
    `${instruction(change)}${isWritten(answer, change) ? '. I have already written this into the file.' : ''}`;
  const changes = changesOf(rig, valuesOf(rig, answer));
  // Each thing is set once: under the variant if that is the variant's value, and else by itself.
  const variants = new Set(changesOf(rig, startValues(rig, chosen)).map(instruction));
  const points = changes.filter((change) => !variants.has(instruction(change))).map(told);
  const meaning = changes.filter((change) => variants.has(instruction(change))).map(told);
  const report = points.length > 0 ? answer.get(ENTRY.report)?.text : undefined;
  return [
    ...votePoints(chosen, answer, meaning),
    ...points,
    ...(chosen ? keptPoints(rig, chosen, answer) : []),
    ...(report ? [`With these values the preview gives:\n${fenced(report)}`] : []),
  ];
}

function votePoints(chosen: Scene | undefined, answer: Answer, meaning: string[]): string[] {
  const { choice, note } = answer.get(ENTRY.vote) ?? {};
  if (!chosen)
    return note?.trim() && choice === undefined
      ? [withNote('I chose none of the variants.', note)]
      : [];
  const vote = withNote(`Use the variant ${named(chosen.label, chosen.id)}.`, note);
  return [meaning.length > 0 ? [vote, 'That variant means:', ...meaning].join('\n') : vote];
}

/** Where the person has moved a variant's value back to the default, which is no change to the code. */
function keptPoints(rig: Rig, chosen: Scene, answer: Answer): string[] {
  const [values, start] = [valuesOf(rig, answer), startValues(rig, chosen)];
  return rig.controls
    .filter(({ id, default: initial }) => values.get(id) === initial && start.get(id) !== initial)
    .map(
      ({ id, label, default: initial }) =>
        `Keep ${named(label, id)} at ${quoted(initial)}, and not at the variant's ${quoted(start.get(id) ?? '')}.`,
    );
}

function plain(rig: Rig, answer: Answer): string {
  const values = valuesOf(rig, answer);
  const rows = rig.controls.map(({ id, label, default: initial }) => [
    label,
    values.get(id) ?? '',
    initial,
  ]);
  const scenes = [...rig.variants, ...rig.screens].map(({ id, label, description }) =>
    joined(
      ' ',
      `- ${strong(label)}`,
      id === answer.get(ENTRY.vote)?.choice && '(chosen)',
      description && escaped(description),
    ),
  );
  return joined(
    '\n\n',
    plainQuote(rig.intro),
    rows.length > 0 && markdownTable(['Control', 'Value', 'Default'], rows),
    scenes.join('\n'),
    '*The live preview is in Signoff and in the HTML export.*',
  );
}

export const rig = defineWidget({
  name: 'rig',
  use: 'Values that must be seen to be judged: controls beside a live preview of your HTML, or variants to vote on.',
  schema: rigSchema,
  example: `title: Card
file: src/card.css
selector: .card
controls:
  - { id: radius, label: Corner radius, type: slider, min: 0, max: 32, unit: px, default: 4, property: border-radius }
  - { id: padding, type: slider, min: 4, max: 48, unit: px, default: 16, property: padding }
  - { id: fill, type: colour, default: "#dbeafe", property: background }
  - { id: blur, label: Shadow blur, type: slider, max: 40, unit: px, default: 4, advanced: true }
outputs:
  - { property: box-shadow, value: "0 2px var(--blur) #0004" }
presets:
  - { name: Sharp, values: { radius: 0, blur: 0 } }
  - { name: Soft, values: { radius: 16, padding: 24, blur: 20 } }
  - { name: Dense, values: { padding: 8 } }
html: <div class="card"><b>Order 1042</b><br>Ships on Monday</div>
css: |
  .card {
    padding: var(--padding);
    border-radius: var(--radius);
    background: var(--fill);
    box-shadow: 0 2px var(--blur) #0004;
    color: #111;
  }`,
  heading: ({ title, subtitle }) => ({ title, subtitle }),
  feedback,
  plain,
});

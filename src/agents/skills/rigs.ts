import type { SkillText } from './skill-text';

export const rigsSkill: SkillText = {
  name: 'signoff-rigs',
  description:
    'Let the user tune values by eye in Signoff, with sliders beside a live preview, and get the exact values back. Use for spacing, colour, type, shadows or animation timing, for a vote on design variants, a flow of screens, an architecture map, ideas against constraints, or a data query.',
  body: (command) => `# Rigs

A \`signoff:rig\` fence in a plan, or its body alone in \`name.rig.yaml\`, gives the user controls beside
a live preview. Open it with \`signoff review <file>\`. The feedback names only what they changed.
If \`signoff\` is not on the PATH, run it as \`${command}\`.

\`\`\`\`markdown
\`\`\`signoff:rig
title: Card
file: src/card.css
selector: .card
controls:
  - { id: radius, type: slider, min: 0, max: 32, unit: px, default: 4, property: border-radius }
  - { id: fill, type: colour, default: "#dbeafe", property: background }
  - { id: blur, type: slider, max: 40, unit: px, default: 4, advanced: true }
outputs:
  - { property: box-shadow, value: "0 2px var(--blur) #0004" }
presets:
  - { name: Sharp, values: { radius: 0, blur: 0 } }
  - { name: Soft, values: { radius: 16, blur: 20 } }
  - { name: Warm, values: { radius: 8, fill: "#fef3c7" } }
html: <div class="card">Order 1042 ships on Monday</div>
css: |
  .card { padding: 16px; color: #111; border-radius: var(--radius); background: var(--fill);
    box-shadow: 0 2px var(--blur) #0004; }
\`\`\`
\`\`\`\`

## Write it

1. Copy the real markup and CSS, with real content. Put \`var(--<id>)\` in place of each value to tune.
2. Make each \`default\` the value that the code has now, and give \`file\`, \`selector\` and \`property\`:
   the feedback then reads "Set border-radius to 12px (was 4px) on .card in src/card.css". Where
   several controls make one declaration, list it under \`outputs\`.
3. Keep to five or so controls in sight. Give the rest a \`group\` and \`advanced: true\`. The types are
   \`slider\`, \`number\`, \`select\` (with \`options\`), \`toggle\`, \`colour\`, \`text\` and \`easing\`.
4. Give 3 to 5 presets that differ at a glance. A control that a preset leaves out goes to its default.
5. Make it work in light and dark, as with \`light-dark()\`. Nothing loads from the network or the disk.
6. Quote any value that has a \`#\` or a comma, and put longer HTML below a \`|\`. Run \`signoff lint <file>\`.

A select or toggle is also \`[data-<id>]\` on the root, and \`data-bind="<id>"\` shows a value as text. A click on an
element with \`data-note="Name"\` opens a comment. A \`script\` can call \`signoff.onValues((values) => …)\`, read
\`signoff.data\`, and send a result along with \`signoff.report(text)\`. For an animation, set \`replay: true\`.

To have the user choose, give \`variants\`, each with a \`label\` and its own \`html\`, \`css\` or \`values\`. For a
flow, give \`screens\` in the same form.

## Templates

With \`template: <name>\` you give only a title and \`data\`: \`component\`, \`animation\`, \`architecture-map\`,
\`brainstorm\`, \`data-explorer\`, or one of the user's. \`signoff schema rig\` lists them with all the fields,
and \`signoff schema <template>\` has a block to start from, under \`x-block\`.

## Act on the feedback

Apply each value exactly as given, unless it says that it is already written. If you show the rig again, make
those values its defaults, and keep its title and ids.
`,
};

import type { Template } from './template';

export const component: Template = {
  name: 'component',
  text: `title: Component design
subtitle: The shape, spacing, colour and shadow of a card or another component
selector: .card
controls:
  - { id: radius, label: Corner radius, group: Shape, type: slider, min: 0, max: 32, unit: px, default: 8, property: border-radius }
  - { id: padding, group: Shape, type: slider, min: 8, max: 40, unit: px, default: 20, property: padding }
  - { id: size, label: Text size, group: Shape, type: slider, min: 12, max: 20, unit: px, default: 14, property: font-size }
  - { id: accent, group: Look, type: colour, default: "#2563eb", property: --accent }
  - { id: border, group: Look, type: toggle, default: true, "on": 1px, "off": 0px, property: border-width }
  - { id: drop, label: Offset, group: Shadow, advanced: true, type: slider, min: 0, max: 24, unit: px, default: 2 }
  - { id: blur, group: Shadow, advanced: true, type: slider, min: 0, max: 60, unit: px, default: 8 }
  - { id: shade, label: Strength, group: Shadow, advanced: true, type: slider, min: 0, max: 60, unit: "%", default: 12 }
outputs:
  - { property: box-shadow, value: 0 var(--drop) var(--blur) rgb(0 0 0 / var(--shade)) }
presets:
  - { name: Crisp, values: { radius: 2, padding: 16, accent: "#475569", drop: 0, blur: 0, shade: 0 } }
  - { name: Soft, values: { radius: 20, padding: 28, accent: "#7c3aed", border: false, drop: 10, blur: 36, shade: 20 } }
  - { name: Compact, values: { radius: 6, padding: 12, size: 13 } }
  - { name: Bold, values: { radius: 12, size: 16, accent: "#c2410c", drop: 6, blur: 0, shade: 45 } }
html: |
  <article class="card">
    <p class="kicker">Team plan</p>
    <h1>€12 <small>a month for each seat</small></h1>
    <p>Shared reviews, a year of history and single sign-on.</p>
    <button>Start the trial</button>
  </article>
css: |
  body { display: grid; place-content: center; background: light-dark(#f3f4f6, #16181d); }
  .card {
    max-width: 22em;
    padding: var(--padding);
    border: var(--border) solid light-dark(#d4d7dd, #3a3f4a);
    border-radius: var(--radius);
    background: light-dark(#fff, #23262e);
    box-shadow: 0 var(--drop) var(--blur) rgb(0 0 0 / var(--shade));
    font-size: var(--size);
  }
  .card h1, .card p { margin: 0 0 0.6em; }
  .card h1 { margin-bottom: 0.2em; font-size: 1.9em; line-height: 1.2; }
  .card small { font-size: 0.5em; font-weight: 400; opacity: 0.75; }
  .card .kicker { margin: 0; color: light-dark(var(--accent), color-mix(in srgb, var(--accent) 45%, white)); font-weight: 600; }
  .card button {
    margin-top: 0.4em;
    padding: 0.6em 1.1em;
    border: 0;
    border-radius: calc(var(--radius) * 0.6);
    background: var(--accent);
    color: #fff;
    font: inherit;
  }
`,
};

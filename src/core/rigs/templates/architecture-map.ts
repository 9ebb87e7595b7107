import * as z from 'zod/mini';
import { flag, itemsWithIds, label, listOf, optionalList, text } from '../../widgets/fields';
import { complain, finderOf } from '../../widgets/kinds/cross-references';
import type { Template } from './template';

export const architectureMap: Template = {
  name: 'architecture-map',
  data: z.lazy(() =>
    z.pipe(
      z.object({
        layers: z.optional(listOf(label)),
        nodes: itemsWithIds(
          z.object({
            id: z.optional(label),
            label,
            layer: label,
            detail: z.optional(text),
            new: z.optional(flag),
          }),
          (node) => node.label,
        ),
        edges: optionalList(
          z.object({ from: label, to: label, label: z.optional(text), async: z.optional(flag) }),
        ),
      }),
      z.transform(({ layers = [], nodes, edges }, context) => {
        const known = finderOf(nodes.map(({ id, label: name }) => ({ id, name })));
        const joining = edges.map((edge, index) => {
          const [from, to] = (['from', 'to'] as const).map((end) => {
            const node = known.find(edge[end]);
            if (!node)
              complain(
                context,
                ['edges', index, end],
                `is "${edge[end]}", and no node has that id`,
              );
            return node?.id;
          });
          return { ...edge, from, to };
        });
        return {
          layers: [...new Set([...layers, ...nodes.map(({ layer }) => layer)])],
          nodes,
          edges: joining,
        };
      }),
    ),
  ),
  text: `title: Architecture map
subtitle: Parts in layers, with their connections. Click a part to comment on it.
data:
  layers: [Clients, Services, Storage]
  nodes:
    - { id: web, label: Web app, layer: Clients }
    - { id: cli, label: Command line, layer: Clients }
    - { id: api, label: API, layer: Services, detail: REST }
    - { id: auth, label: Sign-in, layer: Services, detail: OAuth, new: true }
    - { id: jobs, label: Workers, layer: Services, detail: Mail }
    - { id: db, label: Postgres, layer: Storage }
    - { id: sessions, label: Sessions, layer: Storage, detail: Redis, new: true }
    - { id: queue, label: Queue, layer: Storage }
  edges:
    - { from: web, to: api, label: HTTPS }
    - { from: web, to: auth }
    - { from: cli, to: auth, label: device code }
    - { from: api, to: db, label: SQL }
    - { from: auth, to: sessions, label: tokens }
    - { from: auth, to: queue, async: true }
    - { from: queue, to: jobs, async: true, label: jobs }
controls:
  - { each: layers, id: "layer-{{id}}", label: "{{label}}", group: Layers, type: toggle, default: true }
  - { id: calls, label: Direct calls, group: Connections, type: toggle, default: true }
  - { id: messages, group: Connections, type: toggle, default: true }
  - { id: labels, group: Connections, type: toggle, default: true }
  - { id: only-new, label: Dim what stays as it is, group: Parts, type: toggle, default: false }
presets:
  - { name: Everything, values: {} }
  - { name: What is new, values: { only-new: true } }
  - { name: Request path, values: { messages: false } }
  - { name: Parts only, values: { calls: false, messages: false, labels: false } }
html: |
  <svg><marker id="tip" viewBox="0 0 8 8" refX="7" refY="4" markerWidth="6" markerHeight="6" orient="auto"><path d="M0 0 8 4 0 8z"/></marker><g></g></svg>
  <main></main>
css: |
  body { position: relative; padding: 12px; font-size: 12px; --ink: light-dark(#5b6270, #a3aab8); --band: light-dark(#f3f4f6, #1e2128); }
  main { display: grid; gap: 28px; }
  section { display: flex; flex-wrap: wrap; justify-content: space-evenly; gap: 10px 18px; padding: 6px 8px 12px; border-radius: 8px; background: var(--band); }
  section[hidden] { display: none; }
  h2 { flex: 0 0 100%; margin: 0 0 -6px; color: var(--ink); font-size: 11px; font-weight: 600; }
  button { position: relative; padding: 6px 10px; border: 1px solid var(--ink); border-radius: 6px; background: Canvas; color: inherit; font: inherit; font-weight: 600; }
  button small { display: block; color: var(--ink); font-weight: 400; }
  button.new { border: 2px solid light-dark(#15803d, #4ade80); }
  [data-only-new=on] :is(button, g g):not(.new) { opacity: 0.3; }
  svg { position: absolute; inset: 0; width: 100%; height: 100%; fill: var(--ink); pointer-events: none; }
  line { stroke: var(--ink); stroke-width: 1.25; marker-end: url(#tip); }
  .async line { stroke-dasharray: 4 3; }
  text { font-size: 11px; text-anchor: middle; paint-order: stroke; stroke: Canvas; stroke-width: 4; }
script: |
  const { layers, nodes, edges } = signoff.data;
  const add = (parent, tag, properties) => parent.appendChild(Object.assign(document.createElement(tag), properties));
  const draw = (parent, tag, attributes) => {
    const shape = parent.appendChild(document.createElementNS('http://www.w3.org/2000/svg', tag));
    for (const name in attributes) shape.setAttribute(name, attributes[name]);
    return shape;
  };
  const boxes = new Map();
  const bands = layers.map((layer) => {
    const band = add(document.querySelector('main'), 'section');
    add(band, 'h2', { textContent: layer });
    for (const node of nodes.filter((each) => each.layer === layer)) {
      const box = add(band, 'button', { textContent: node.label, className: node.new ? 'new' : '' });
      box.dataset.note = node.label;
      const detail = [node.detail, node.new && 'new'].filter(Boolean).join(' · ');
      if (detail) add(box, 'small', { textContent: detail });
      boxes.set(node.id, box);
    }
    return band;
  });
  // Where the line between the middles of two boxes leaves the first.
  const exit = (from, to) => {
    const [x, y] = [from.x + from.width / 2, from.y + from.height / 2];
    const [dx, dy] = [to.x + to.width / 2 - x, to.y + to.height / 2 - y];
    const part = 1 / Math.max(Math.abs(dx) / (from.width / 2 + 2), Math.abs(dy) / (from.height / 2 + 2), 1);
    return [x + dx * part + scrollX, y + dy * part + scrollY];
  };
  const connect = () => {
    const { values } = signoff;
    const lines = document.querySelector('svg > g');
    bands.forEach((band, index) => (band.hidden = !values['layer-' + (index + 1)]));
    lines.replaceChildren();
    for (const edge of edges.filter((each) => (each.async ? values.messages : values.calls))) {
      const ends = [boxes.get(edge.from), boxes.get(edge.to)];
      const [from, to] = ends.map((box) => box.getBoundingClientRect());
      if (!from.width || !to.width) continue;
      const [[x1, y1], [x2, y2]] = [exit(from, to), exit(to, from)];
      const isNew = ends.some((box) => box.matches('.new'));
      const group = draw(lines, 'g', { class: (edge.async ? 'async ' : '') + (isNew ? 'new' : '') });
      draw(group, 'line', { x1, y1, x2, y2 });
      if (edge.label && values.labels) draw(group, 'text', { x: (x1 + x2) / 2, y: (y1 + y2) / 2 }).textContent = edge.label;
    }
  };
  signoff.onValues(connect);
  addEventListener('resize', connect);
`,
};

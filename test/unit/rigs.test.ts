import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { rigsSkill } from '../../src/agents/skills/rigs';
import { listTemplates, starterOf, templateFinder } from '../../src/app/rigs/templates';
import { ENTRY } from '../../src/core/rigs/model';
import { BUILT_IN_TEMPLATES } from '../../src/core/rigs/templates';
import { feedbackOf } from '../../src/core/widgets/feedback';
import { readWidgets } from '../../src/core/widgets/read';
import { useSandbox } from '../support/use-sandbox';

const read = (body, findTemplate?) => readWidgets(body, { path: 'a.rig.yaml', findTemplate })[0];
const problemsOf = (body, findTemplate?) =>
  read(body, findTemplate).problems.map(({ line, message }) => `${line}: ${message}`);
const pointsOf = (body, values) =>
  feedbackOf(
    read(body),
    new Map(Object.entries(values).map(([id, text]) => [ENTRY.value(id), { text }])),
  );

describe('reading a rig', () => {
  it('takes the same rig in each way that it may be written', () => {
    const specs = [
      'controls:\n  - { id: gap, label: Gap, group: Size, type: slider, min: 0, max: 40, unit: px, default: 8 }\npresets: [{ name: Wide, gap: 16 }]\nhtml: <p>',
      'controls:\n  --gap: { group: Size, type: Range, max: 40px, value: 8px }\npresets: { Wide: { --gap: 16px } }\npreview: <p>',
      '{ "controls": [{ "group": "Size", "controls": [{ "name": "gap", "max": 40, "default": "8 px" }] }],\n"presets": { "Wide": { "gap": "16" } }, "preview": { "html": "<p>" } }',
    ].map((body) => JSON.parse(JSON.stringify(read(body).spec)));
    expect(specs[0].controls).toMatchObject([
      { id: 'gap', type: 'slider', default: '8px', step: 1 },
    ]);
    expect(specs.slice(1)).toEqual([specs[0], specs[0]]);
  });

  it.each([
    [
      'controls:\n  - id: ink\n    type: colour\n    default:',
      '4: controls[0].default is missing. It must be a CSS colour, in quotes if it starts with #.',
    ],
    [
      'controls: [{ id: a b, default: 1 }]',
      '1: controls[0].id may have only letters, digits, - and _, as it names a CSS custom property.',
    ],
    [
      'controls: [{ id: a, min: 5, max: 9, default: 1 }]',
      '1: controls[0].default must be between min and max.',
    ],
    [
      'controls: [{ id: a, unit: px, default: 1rem }]',
      '1: controls[0].default must be a number of px.',
    ],
    [
      'controls: [{ id: a, default: 1 }, { id: a, default: 2 }]',
      '1: controls[1].id is "a", as an earlier one is. Give each its own.',
    ],
    [
      'controls: { a: 1 }\npresets:\n  - name: P\n    values: { b: 2 }',
      '4: presets[0].values.b is not the id of a control.',
    ],
    [
      'controls: { a: { options: [x, y] } }\npresets: [{ name: P, values: { a: z } }]',
      '2: presets[0].values.a must be one of x, y.',
    ],
    [
      'controls: [{ id: a, default: Inter, serif }]',
      '1: controls[0] has a stray "serif". Put a value that has a comma in quotes.',
    ],
    [
      'controls: [{ id: a, default: rgba(0, 0, 0, 1) }]',
      '1: This is not valid YAML: "0" is given twice. Within { }, put a value that has a comma or a # in quotes.',
    ],
    [
      'title: A\nhtml: <p>Order #1</p>',
      '2: YAML takes what follows " #" for a comment. Put this text in quotes, or below a |.',
    ],
    [
      'controls: { gap: 1 }\ncss: "a { gap: var(--gap)px }"',
      '2: css has a unit after var(--gap), which CSS ignores. Give the control its unit instead.',
    ],
    [
      'controls: { radius: 1 }\ncss: "a { top: var(--raduis) }"',
      '2: css has var(--raduis), and the control is "radius".',
    ],
    ['template: architecture-map\nnodes: [{ label: A }]', '1: data.nodes[0].layer is missing.'],
    ['variants: [{ label: A }]', '1: variants[0].html is missing.'],
    ['title: Empty', '1: controls is missing. Give controls and html, or name a template.'],
    [
      'title: A\ntemplate: nothing',
      '2: There is no template "nothing". Run `signoff schema rig` for the list.',
    ],
    [
      'template: architecture-map\ndata:\n  nodes: [{ label: A, layer: L }]\n  edges:\n    - { from: A, to: B }',
      '5: data.edges[0].to is "B", and no node has that id.',
    ],
  ])('names what is wrong with %j', (body, problem) => expect(problemsOf(body)).toEqual([problem]));

  it('never throws, whatever its fields hold', () => {
    const names =
      'template data controls presets outputs variants screens html preview id each values default type options min'.split(
        ' ',
      );
    const { value } = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom(
          null,
          0,
          true,
          'a',
          '{{a}}',
          '__proto__',
          'constructor',
          ...BUILT_IN_TEMPLATES.map(({ name }) => name),
        ),
        fc.array(tie('value'), { maxLength: 2 }),
        fc.dictionary(fc.constantFrom(...names), tie('value'), { maxKeys: 4 }),
      ),
    }));
    fc.assert(
      fc.property(fc.dictionary(fc.constantFrom(...names), value), (body) => {
        const { spec, problems } = read(JSON.stringify(body));
        expect(spec === undefined).toBe(problems.length > 0);
      }),
    );
  });
});

describe('the feedback of a rig', () => {
  const BODY = `file: a.css\nselector: .a
controls:
  - { id: y, default: 2px }
  - { id: blur, default: 4px }
  - { id: ruled, default: true, on: 1px, off: "0", property: border-width, selector: .b, file: b.css }
  - { id: words, default: Go }
outputs: [{ property: box-shadow, value: 0 var(--y) var(--blur) var(--theirs) }]`;

  it('gives a declaration whole, once, and only if it differs', () => {
    expect(pointsOf(BODY, { y: '3px', blur: '9px', ruled: 'off' })).toEqual([
      'Set border-width to 0 (was 1px) on .b in b.css',
      'Set box-shadow to 0 3px 9px var(--theirs) (was 0 2px 4px var(--theirs)) on .a in a.css',
    ]);
    expect(pointsOf(BODY, { y: '2px' })).toEqual([]);
  });

  it('does not pass a value on to a control whose unit has changed', () =>
    expect(pointsOf(BODY, { y: '3rem' })).toEqual([]));
});

describe('templates', () => {
  it.each(BUILT_IN_TEMPLATES)(
    '$name has 3 to 5 presets, and starts a new rig that is the same',
    (template) => {
      const { spec } = read(`template: ${template.name}`);
      const started = read(starterOf({ ...template, title: spec.title, use: '' })).spec;
      expect(spec.presets.length).toSatisfy((count) => count >= 3 && count <= 5);
      expect(started).toMatchObject({
        controls: spec.controls,
        script: spec.script,
      });
    },
  );

  it('lets a rig change one control of its template, and add another', () => {
    const { controls, presets } = read(
      'template: Component\ncontrols: [{ id: radius, default: 2 }, { id: gap, default: 1em }]',
    ).spec;
    expect([controls[0], controls.at(-1)]).toMatchObject([
      { id: 'radius', default: '2px', max: 32 },
      { id: 'gap' },
    ]);
    expect(presets).toHaveLength(4);
  });

  it("prefers the workspace's to the home folder's and to those built in, and names a bad one", () => {
    const sandbox = useSandbox({
      '.signoff/rigs/animation.rig.yaml': Buffer.from(
        '\ufefftitle: Ours\r\nhtml: é\r\n',
        'utf16le',
      ),
      '.signoff/rigs/broken.yml': 'title: A\nhtml: a: b',
      '../store/rigs/animation.yaml': 'title: Mine\nhtml: b',
      '../store/rigs/My Card.json':
        '{ "template": "component", "title": "Brand", "selector": ".brand" }',
    });
    const find = templateFinder(sandbox.store.home, sandbox.workspace);
    expect(read('template: animation', find).spec).toMatchObject({ title: 'Ours', html: 'é' });
    expect(read('template: my card', find).spec).toMatchObject({
      selector: '.brand',
      presets: { length: 4 },
    });
    expect(problemsOf('template: broken', find)[0]).toContain(
      'broken.yml:2: This is not valid YAML',
    );
    expect(listTemplates(sandbox.store.home, sandbox.workspace).map(({ title }) => title)).toEqual([
      'Ours',
      'broken',
      'Brand',
      'Component design',
      'Architecture map',
      'Brainstorm',
      'Data explorer',
    ]);
  });
});

it('teaches agents with a rig that is valid, and tells them of each template', () => {
  const body = rigsSkill.body('signoff');
  expect(readWidgets(/````markdown\n([^]*?)````/.exec(body)[1])).toMatchObject([
    { name: 'rig', problems: [] },
  ]);
  expect(BUILT_IN_TEMPLATES.filter(({ name }) => !body.includes(`\`${name}\``))).toEqual([]);
});

import fc from 'fast-check';
import { expect, it } from 'vitest';
import { filledAnswer, typedFacts, whatIsMissing } from '../../src/core/requests/answer';
import { fieldsOf } from '../../src/core/requests/form';
import { withVisibleControls } from '../../src/core/requests/labels';
import { itemId } from '../../src/core/requests/model';
import { FORM } from '../support/requests';

const typed = (entries) =>
  new Map(Object.entries(entries).map(([name, entry]) => [itemId(name), entry]));
const formOf = (field) => ({ kind: 'form', message: '', schema: { properties: { a: field } } });

it('gives a form its values in their types, with defaults and without what was left empty', () => {
  const form = { kind: 'form', message: '', schema: FORM };
  expect(whatIsMissing(form, typed({}))).toBe('Send alerts to: This field is required.');
  const answer = typed({ email: { text: ' ops@example.com ' }, region: { choices: ['eu'] } });
  expect(whatIsMissing(form, answer)).toBeUndefined();
  expect(filledAnswer(form, answer).content).toEqual({
    email: 'ops@example.com',
    replicas: 2,
    region: 'eu',
    seed: false,
  });
  expect(typedFacts(form, answer)[1]).toEqual(['Region', 'Europe']);
  expect(filledAnswer(formOf({ type: 'string' }), typed({})).content).toEqual({});
});

it.each([
  [{ type: 'integer', enum: [1, 2] }, { choices: ['2'] }, 2],
  [{ type: 'string', oneOf: [{ const: 'x', title: 'Ex' }] }, { choices: ['x'] }, 'x'],
  [
    { type: 'array', items: { anyOf: [{ const: 'x' }, { const: 'y' }] } },
    { choices: ['x', 'y'] },
    ['x', 'y'],
  ],
  [{ type: 'array', items: { type: 'string' } }, { text: 'x\n\ny' }, ['x', 'y']],
  [{ type: 'boolean', default: true }, { choices: [] }, false],
  [{ type: 'number' }, { text: '-1.5e2' }, -150],
])('reads %j', (field, entry, value) => {
  expect(filledAnswer(formOf(field), typed({ a: entry })).content).toEqual({ a: value });
});

it.each([
  [{ type: 'integer' }, { text: '1.5' }, 'not a whole number'],
  [{ type: 'integer' }, { text: '9007199254740993' }, 'too large'],
  [{ type: 'number', exclusiveMinimum: 0 }, { text: '0' }, 'more than 0'],
  [{ type: 'string', format: 'uri' }, { text: 'example.com' }, 'not a full address'],
  [{ type: 'number' }, { text: '1e999' }, 'not a number'],
  [
    { type: 'string', pattern: '^[a-z]{2}-\\d+$' },
    { text: 'eu1' },
    'must match the pattern ^[a-z]',
  ],
  [{ type: 'string', pattern: '^(a+)+$' }, { text: `${'a'.repeat(99)}!` }, 'must match'],
  [{ type: 'array', items: { pattern: '^\\w+$' } }, { text: 'a\nb c' }, 'must match'],
  [{ type: 'number', maximum: 5 }, { text: '6' }, 'The most is 5.'],
  [{ type: 'string', minLength: 2 }, { text: '😀' }, 'The least is 2 characters.'],
  [{ type: 'string', format: 'date-time' }, { text: 'noon' }, 'Write it as'],
  [
    { type: 'array', items: { enum: ['x', 'y'] }, maxItems: 1 },
    { choices: ['x', 'y'] },
    'The most is 1 item.',
  ],
])('holds back a value that does not fit %j', (field, entry, fault) => {
  expect(whatIsMissing(formOf(field), typed({ a: entry }))).toContain(fault);
});

it.each(['^eu-\\d$', '(', '(x)\\1', '(){999999999}x'])(
  'lets a value go under the pattern %s',
  (pattern) => {
    expect(whatIsMissing(formOf({ pattern }), typed({ a: { text: 'eu-1' } }))).toBeUndefined();
  },
);

it('makes a field of any property, whatever its schema', () => {
  const keys = fc.constantFrom('type', 'enum', 'oneOf', 'items', 'default', 'format', 'title');
  const value = fc.oneof(
    fc.jsonValue({ maxDepth: 2 }),
    fc.constantFrom('array', 'boolean', 'integer', 'constructor'),
  );
  fc.assert(
    fc.property(fc.dictionary(keys, value), (field) => {
      const form = formOf(field);
      expect(fieldsOf(form.schema)).toMatchObject([{ name: 'a', type: expect.any(String) }]);
      expect(filledAnswer(form, typed({})).kind).toBe('form');
    }),
  );
});

it('shows the characters that could disguise a command', () => {
  expect(withVisibleControls('ls\u202e\r\x1b[2K\n\té')).toBe('ls⟨U+202E⟩⟨U+000D⟩⟨U+001B⟩[2K\n\té');
});

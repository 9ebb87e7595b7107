import fc from 'fast-check';

/** Values that code which trusts its JSON tends to trip over. */
const AWKWARD = [
  ...[undefined, null, true, 0, -1, 0.5, 1e15, 1e300, [], [[]], {}, { toString: 0 }],
  ...['', ' ', '\0', '\r', '..', '/', '__proto__', 'constructor', 'x'.repeat(300)],
  ...['> '.repeat(101), 'data:image/png;base64,AAAA'],
];

function pathsIn(value, path = []) {
  if (typeof value !== 'object' || value === null) return [];
  return Object.keys(value).flatMap((key) => [
    [...path, key],
    ...pathsIn(value[key], [...path, key]),
  ]);
}

/** A copy of some JSON with one of its values replaced, or one of its keys renamed. */
export function mutated(json) {
  return fc
    .tuple(fc.constantFrom(...pathsIn(json)), fc.constantFrom(...AWKWARD), fc.nat(4))
    .map(([path, value, way]) => {
      const copy = structuredClone(json);
      const parent = path.slice(0, -1).reduce((inner, key) => inner[key], copy);
      const key = path.at(-1);
      if (way === 0 && typeof value === 'string' && !Array.isArray(parent)) {
        Object.defineProperty(parent, value, { value: parent[key], enumerable: true });
        Reflect.deleteProperty(parent, key);
      } else parent[key] = value;
      return copy;
    });
}

function decoded(name: string | symbol): string | undefined {
  if (typeof name !== 'string' || !/^\w+$/.test(name)) return undefined;
  const { body } = new DOMParser().parseFromString(`<p>&${name};`, 'text/html');
  // The browser leaves an unknown name as it is, and reads `&notit;` as `&not` and then "it;".
  return body.textContent.length <= 2 && (name === 'semi' || !body.textContent.endsWith(';'))
    ? body.textContent
    : undefined;
}

/** The build puts this in place of the package's table of 35 kB, which a browser already knows. */
export const characterEntities = new Proxy<Record<string, string>>(
  {},
  { get: (_table, name) => decoded(name) },
);

import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { generatedPages } from '../../scripts/docs/pages';

const read = (file) => fs.readFileSync(file, 'utf8');
const withoutFences = (page) => page.replace(/^ *(`{3,}).*\n[^]*?^ *\1$/gm, '');

/** As GitHub names them. */
function anchorsIn(file) {
  const headings = withoutFences(read(file)).matchAll(/^#+ (.*)/gm);
  const names = Array.from(headings, ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/\]\(.*?\)|[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
  return names.map((name, index) => {
    const earlier = names.slice(0, index).filter((other) => other === name).length;
    return earlier > 0 ? `${name}-${earlier}` : name;
  });
}

function resolves(page, link) {
  const [name, anchor] = decodeURI(link).split('#');
  const file = name ? path.join(path.dirname(page), name) : page;
  return fs.existsSync(file) && (anchor === undefined || anchorsIn(file).includes(anchor));
}

it('has the tables that the source gives', async () => {
  for (const [file, text] of await generatedPages())
    expect(read(file), `${file} is stale. Run \`npm run docs\`.`).toBe(text);
});

it('has no link that leads nowhere', () => {
  const pages = fs.readdirSync('docs').filter((name) => name.endsWith('.md'));
  const links = ['README.md', ...pages.map((name) => `docs/${name}`)].flatMap((page) => {
    const prose = withoutFences(read(page)).replace(/(`+)[^`\n].*?\1/g, '');
    const targets = prose.matchAll(/(?:\]\(|\b(?:src|href)=")(?![a-z]+:)([^)"\s]+)/g);
    return Array.from(targets, ([, link]) => [page, link]);
  });
  expect(links).toContainEqual(['README.md', 'docs/cli.md']);
  expect(links.filter(([page, link]) => !resolves(page, link))).toEqual([]);
});

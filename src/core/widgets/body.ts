import { isJsonTooDeep, valueCount } from '../json';
import { MAX_VALUES } from '../limits';
import { lineInJson, tidiedJson } from './body/json';
import { TOO_LONG, type Body } from './body/model';
import { tidiedYaml } from './body/tidy-yaml';
import { readYaml } from './body/yaml';

import { unfenced } from './body/unfenced';

/** Reads JSON or YAML as people type them. */
export function readBody(written: string): Body {
  const body = readEither(unfenced(written.replace(/^\ufeff/, '')));
  return valueCount(body.data) > MAX_VALUES
    ? { lineOf: () => 0, problems: [{ line: 0, message: TOO_LONG }] }
    : body;
}

/** JSON is tried first, as it allows tabs and repeated keys. */
function readEither(source: string): Body {
  if (!/^\s*[[{/]/.test(source)) return readYaml(tidiedYaml(source));
  const json = tidiedJson(source);
  if (!isJsonTooDeep(json)) {
    try {
      return { data: JSON.parse(json), lineOf: lineInJson(json), problems: [] };
    } catch {
      // It may still be YAML, which also says better where JSON goes wrong.
    }
  }
  const isMeantAsJson = /^[\s[]*\{\s*"/.test(json);
  const body = readYaml(isMeantAsJson ? json : tidiedYaml(source));
  const problems = body.problems.map(({ line, message }) => ({
    line,
    message: isMeantAsJson
      ? message
          .replace('valid YAML', 'valid JSON')
          .replace(/Implicit keys.*?\./, 'A comma or a quote is missing.')
      : message,
  }));
  return { ...body, problems };
}

import { isJsonTooDeep } from '../json';
import { lineInJson, tidiedJson } from './body/json';
import { tidiedYaml } from './body/tidy-yaml';
import { readYaml } from './body/yaml';
import type { Body } from './body/model';
import { unfenced } from './body/unfenced';

/** Reads JSON or YAML as people type them. JSON is tried first, as it allows tabs and repeated keys. */
export function readBody(written: string): Body {
  const source = unfenced(written.replace(/^\ufeff/, ''));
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
    message: isMeantAsJson ? message.replace('valid YAML', 'valid JSON') : message,
  }));
  return { ...body, problems };
}

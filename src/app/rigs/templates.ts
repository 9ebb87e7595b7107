import fs from 'node:fs';
import path from 'node:path';
import { stringify } from 'yaml';
import { describeError } from '../../core/errors';
import { BUILT_IN_TEMPLATES } from '../../core/rigs/templates';
import type { FindTemplate, Template } from '../../core/rigs/templates/template';
import { readBody } from '../../core/widgets/body';
import { shown } from '../../core/widgets/fields';
import { canonicalPath, isInside } from '../../workspace/paths';
import { readTextFile } from '../../workspace/text-file';

const TEMPLATE_FILE = /^(.+?)(?:\.rig)?\.(?:ya?ml|json)$/i;

/** The workspace's come first. */
function templateFolders(home: string, root: string | undefined): string[] {
  return [...(root ? [path.join(root, '.signoff', 'rigs')] : []), path.join(home, 'rigs')];
}

function filesIn(folder: string): { name: string; file: string }[] {
  const names = fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory()
    ? fs.readdirSync(folder)
    : [];
  return names.sort().flatMap((entry) => {
    const name = TEMPLATE_FILE.exec(entry)?.[1]
      ?.toLowerCase()
      .replace(/[\s_]+/g, '-');
    return name === undefined ? [] : [{ name, file: path.join(folder, entry) }];
  });
}

function read({ name, file }: { name: string; file: string }, root: string | undefined): Template {
  // A cloned repository must not have any file of the user's shown as a template.
  if (root && isInside(root, file) && !isInside(root, canonicalPath(file)))
    return { name, file, text: '', problem: `${file} is a link that leads out of the workspace.` };
  try {
    return { name, file, text: readTextFile(file, file).text };
  } catch (error) {
    return { name, file, text: '', problem: describeError(error) };
  }
}

export function templateFinder(home: string, root: string | undefined): FindTemplate {
  return (name) => {
    const found = templateFolders(home, root)
      .flatMap(filesIn)
      .find((each) => each.name === name);
    return found && read(found, root);
  };
}

export interface TemplateListing extends Template {
  title: string;
  use: string;
}

/** The user's own, and then those built in that none of them replaces. */
export function listTemplates(home: string, root: string | undefined): TemplateListing[] {
  const all = [
    ...templateFolders(home, root)
      .flatMap(filesIn)
      .map((each) => read(each, root)),
    ...BUILT_IN_TEMPLATES,
  ];
  return all
    .filter(({ name }, index) => all.findIndex((other) => other.name === name) === index)
    .map((template) => {
      const { title, subtitle } = (readBody(template.text).data ?? {}) as Record<string, unknown>;
      return {
        ...template,
        title: shown(title) || template.name,
        use: template.problem ?? shown(subtitle),
      };
    });
}

/** What a new rig starts as: the template's name with its sample data or, if it takes none, all of it. */
export function starterOf({ name, title, text }: TemplateListing): string {
  const data = /^data:.*(?:\n(?:[ \t-].*)?(?=\n|$))*/m.exec(text)?.[0];
  return data === undefined ? text : `${stringify({ title, template: name })}${data.trimEnd()}\n`;
}

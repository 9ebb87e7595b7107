import path from 'node:path';
import { toLf } from '../core/text/line-ends';
import { readIfPresent } from '../store/files';
import { canonicalPath } from '../workspace/paths';
import { removeAgentFile, removeIfEmpty, removeMadeFolder, writeAgentFile } from './agent-files';
import { checklistSkill } from './skills/checklist';
import { pagesSkill } from './skills/pages';
import { reviewSkill } from './skills/review';
import { rigsSkill } from './skills/rigs';
import { widgetsSkill } from './skills/widgets';
import type { SkillText } from './skills/skill-text';

/** Tells our file from a skill of the same name that the person wrote. */
const OWNERSHIP =
  '<!-- Written by `signoff install`. Remove this line to keep your own changes. -->';

const SKILLS: SkillText[] = [reviewSkill, checklistSkill, widgetsSkill, rigsSkill, pagesSkill];

/** Every skill of Signoff's, in an agent's folder of skills. */
export function skillsIn(skillsFolder: string): Skill[] {
  return SKILLS.map((text) => new Skill(skillsFolder, text));
}

/** A file that teaches an agent one use of the `signoff` command. */
export class Skill {
  readonly file: string;
  readonly folders: [own: string, all: string];

  constructor(
    skillsFolder: string,
    private readonly text: SkillText,
  ) {
    this.file = path.join(skillsFolder, text.name, 'SKILL.md');
    this.folders = [path.dirname(this.file), skillsFolder];
  }

  private content(command: string): string {
    const { name, description, body } = this.text;
    return `---\nname: ${name}\ndescription: ${description}\n---\n\n${OWNERSHIP}\n\n${body(command)}`;
  }

  state(command: string): 'missing' | 'current' | 'outdated' | 'theirs' {
    const text = readIfPresent(this.file);
    if (text === undefined) return 'missing';
    if (!text.includes(OWNERSHIP)) return 'theirs';
    return toLf(text) === this.content(command) ? 'current' : 'outdated';
  }

  /** Says whether it wrote the file. */
  install(home: string, command: string): boolean {
    const state = this.state(command);
    if (state === 'current' || state === 'theirs') return false;
    writeAgentFile(home, this.file, this.content(command));
    return true;
  }

  /** Says whether it removed the file. The folders in `kept`, by their real paths, stay even if empty. */
  uninstall(home: string, kept: ReadonlySet<string>): boolean {
    const text = readIfPresent(this.file);
    if (text !== undefined && !text.includes(OWNERSHIP)) return false;
    // Also with no file, as an install that was killed may have made only the folders.
    removeAgentFile(this.file);
    const [own, all] = this.folders;
    if (!kept.has(canonicalPath(own))) removeIfEmpty(own);
    if (!kept.has(canonicalPath(all))) removeMadeFolder(home, all);
    return text !== undefined;
  }
}

export interface SkillText {
  /** Also the name of its folder. */
  name: string;
  /** When to use it. It is written as plain YAML, so it must not hold ": " or " #". */
  description: string;
  /** Markdown. `command` runs `signoff` where that is not on the PATH. */
  body: (command: string) => string;
}

import type { SkillText } from './skill-text';

export const checklistSkill: SkillText = {
  name: 'signoff-checklist',
  description:
    'Give the user a QA checklist of things to verify by hand in VS Code, and get back what passed and failed. Use when the user asks for a checklist, for manual QA or for what to test, and after a change whose behaviour automated tests cannot prove.',
  body: (command) => `# QA checklists

The user goes through your checks, marks each as passed, failed or skipped, and you get the results.
If \`signoff\` is not on the PATH, run it as \`${command}\`.

## Write 5 to 15 checks

Read your diff first, and run the automated tests yourself. Then ask only for what needs a person:
how it looks and feels, a real device, account or service, an upgrade from old data, a failure path.

- One behaviour for each check, worded as the result to see: "An expired link offers a new one",
  not "Test links".
- Steps that work without reading the code: the exact command, address, input and button. The last
  step says what must happen.
- A reason that names what could break, given this change.
- The riskiest first. Mark as \`critical\` only what must stop a release, such as lost data, a
  security hole or a broken main path. That is seldom more than three.
- Every changed file that affects behaviour is in some check's \`files\`. The user sees those that are not.
- Two to five short categories. Leave out what a test, the compiler or a linter already proves.

\`\`\`json
{
  "title": "Password reset",
  "summary": "Adds reset links by mail. Start the app with \`npm run dev\`.",
  "items": [
    {
      "id": "link-works-once",
      "category": "Security",
      "check": "A reset link works only once",
      "description": "In development, mail is printed to the **server's log**.",
      "steps": [
        "Ask for a link at http://localhost:3000/reset",
        "Open it and set a password",
        "Open it again: the page says that it was used"
      ],
      "reason": "The token is deleted in another transaction than the one that sets the password.",
      "files": ["src/reset.ts"],
      "critical": true
    }
  ]
}
\`\`\`

Only \`title\` and each \`check\` are needed. Paths are relative to the workspace. If a check covers only
a part of a file's diff, say how many hunks, or which from 1: \`"diffMap": {"src/reset.ts": [1, 3]}\`.
Signoff finds the diff itself. For one that is not on this machine, add
\`"fileDiffs": {"src/reset.ts": {"hunks": 3, "lines": 80, "status": "new"}}\`, and for a pull request
\`"pr": {"number": 12, "url": "https://…", "provider": "github"}\`.

## Send it

Save it outside the repository and run \`signoff checklist <file>\`, or pipe it to \`signoff checklist -\`.
Run it in the foreground with the longest timeout that you have. If it times out or exits with 3,
nothing is lost: run \`signoff wait <id>\`. If it names problems, fix them all and run it again.

\`signoff checklist plan.md\` makes the checks from a plan's task list and verification section.

## Act on the results

Failures come first. Open each image that they name, and fix the cause. A skipped or unchecked item
is not a pass: never report it as verified.

Then send the whole checklist again, from the same file or with the same title. Keep the ids and the
wording: a pass stands unless its wording or its files changed, so the user repeats only what they must.
`,
};

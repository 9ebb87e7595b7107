import type { SkillText } from './skill-text';

export const reviewSkill: SkillText = {
  name: 'signoff',
  description:
    'Have the user review a plan, spec, other document or your code changes in VS Code and get their comments back. Use when the user wants to review or sign off a document or your changes, before carrying out a plan kept in a file, and when a message ends in "(Signoff review ...)".',
  body: (command) => `# Signoff

Signoff shows a file or your changes to the user, who comments and gives a verdict.
If \`signoff\` is not on the PATH, run it as \`${command}\`.

## Ask for a review

1. Save the document, then run \`signoff review <file>\` in the foreground with the longest
   timeout that you have. It waits for the user and prints their feedback.
2. If it times out or exits with 3, there is no verdict yet. Nothing is lost: run
   \`signoff wait <id>\` with the id that it printed, or tell the user that the review is open.
   If it says that what you submitted was replaced, do not wait: check it, and ask again.

In the plan mode of Claude Code, Codex, Gemini CLI or Copilot CLI, or where you have a \`plan_exit\`
tool, propose the plan as usual instead. The review opens by itself.

For the files that you changed, run \`signoff review --changes\` in the same way. It knows your
edits, so do not commit or stage them for it. \`--base <ref>\` shows the whole branch instead.

## Act on the feedback

The first line holds the verdict.

- **approved**: go ahead, and follow any notes.
- **changes requested**: deal with every thread, edit the same files, and ask for review again.
  Leave alone what the user reverted or edited.
- **dismissed**: this is no approval. Ask the user how to go on.

Each thread has an id, such as \`t3\`. Answer a question, or say why you did not do something, with
\`signoff reply t3 "<answer>"\`. Add \`--resolve\` only once you have made the change: the user sees
your word beside what the text shows, and closes the thread themselves.
A thread under "Explain" wants an answer and no change.

To point out something that the user should decide, run
\`signoff comment <file>:<line> "<text>"\` before you ask for the review.
`,
};

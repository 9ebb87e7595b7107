import type { SkillText } from './skill-text';

export const pagesSkill: SkillText = {
  name: 'signoff-pages',
  description:
    'Show the user an HTML page that you wrote, in Signoff, and get back their comments, edits and form answers. Use for a mock-up, a report, an editable draft or a custom form that Markdown, widgets and rigs cannot express.',
  body: (command) => `# Pages

\`signoff review page.html\`, or \`signoff review -\` with the HTML on stdin, shows a page and waits for the
verdict. If \`signoff\` is not on the PATH, run it as \`${command}\`.

## Write it

- Make it self-contained: inline scripts, styles and \`data:\` images. The network and the disk are blocked.
- Give it a \`<title>\`, and ids to the parts that may get comments. Feedback names them by selector.
- To ask for something, use a \`<form>\` with named fields, call \`submitToClaude({ kind, data })\`, or copy a
  prompt to the clipboard. The user sees that answer, and sends it with their verdict. Password
  fields are left out.
- Mark text that they may rewrite as \`contenteditable\`. You get it before and after.
- Name a draft \`name-temp.html\`. If the user keeps it, it becomes \`name.html\`.

With \`--json\`, \`answers\` holds what was submitted, as data.

## While it is open

Start it with \`--no-wait\`, and end with \`signoff wait <id>\`. In between:

| To | Run |
| --- | --- |
| Pin a question to an element | \`signoff page annotate "#plans" "Are three tiers enough?"\` |
| Read or change the page | \`signoff page eval "document.title"\` |
| Show a new version | Write the file again |
`,
};

import type { SkillText } from './skill-text';

export const widgetsSkill: SkillText = {
  name: 'signoff-widgets',
  description:
    'Put interactive widgets into a plan or other Markdown that the user reviews in Signoff, so that they can answer, choose, rank, weigh or correct in place. Use when a plan has open questions, alternatives, priorities or many items that each need a decision.',
  body: (command) => `# Widgets

In a document under review, a fence named \`signoff:<widget>\` with a YAML body becomes a control. What
the user changes or decides comes back in their feedback, under "Decisions".
If \`signoff\` is not on the PATH, run it as \`${command}\`.

\`\`\`\`markdown
\`\`\`signoff:q-and-a
title: Open questions
block_id: questions
questions:
  - id: store
    prompt: Where should sessions be kept?
    kind: single
    choices: [Postgres, Redis]
\`\`\`
\`\`\`\`

## Which one

Use a widget only where you need something from the user that you cannot find out yourself. Most
plans need none, and few need more than three. Put each beside the prose that it is about.

| You need | Use |
| --- | --- |
| Answers to open questions | \`q-and-a\` |
| Typed values, such as names, numbers or dates | \`form\` |
| One of two to four approaches | \`comparison-3-up\` |
| A choice that turns on weighted criteria | \`decision-matrix\` |
| Yes, no or later for each of several things | \`approval-list\`, or \`email-digest\` for mail |
| Your labels checked | \`feedback-corrector\` |
| An order, stages, or urgency against importance | \`rank-order\`, \`kanban-board\`, \`priority-matrix\` |
| Tasks ticked off | \`checklist\` |
| Rows browsed or corrected | \`data-table\` |
| Wording accepted or rewritten, piece by piece | \`text-redline\` |
| A prompt tried on samples | \`prompt-tuner\` |
| Values judged by eye, or a vote on designs | \`rig\`: see the signoff-rigs skill |
| Comments on code that is not in a file yet | \`code-review\` |
| Nothing: only to show | \`chart-block\`, \`dashboard\`, \`status-report\`, \`slide-deck\`, \`concept-explainer\` |

## Write it

1. Run \`signoff schema <widget>\` for its fields and an example. \`signoff detect <file>\` offers blocks
   for the lists and tables that you already have.
2. Give each block a \`block_id\` and each item an \`id\`, and keep them when you revise: answers stay
   with their ids.
3. Say what you recommend, so that the user need only correct you.
4. Quote YAML text that has ": " or " #" in it. If the body holds a code fence, fence the block with
   four backticks.
5. Run \`signoff lint <file>\` before you ask for the review.

## Act on the answers

What the feedback does not name was left as you had it. That is no answer to an open question: keep to
your recommendation and say so, or ask again. When something is settled, write it into the prose
and take it out of the widget.
`,
};

import { saveAnswer } from '../../src/app/answers';
import { LiveReview } from '../../src/app/live-review';
import { answerRequest } from '../../src/app/requests/answer';
import { requestsView } from '../../src/app/requests/view';
import { endingOf } from '../../src/core/requests/labels';
import { itemId, REASON } from '../../src/core/requests/model';
import { claudePayload } from './claude-payloads';
import { until } from './until';

export const QUESTIONS = [
  {
    question: 'Which database?',
    header: 'Storage',
    multiSelect: false,
    options: [
      { label: 'SQLite', description: 'One file, and no server' },
      { label: 'Postgres', description: 'Shared by all instances' },
    ],
  },
  {
    question: 'Which checks?',
    header: 'Checks',
    multiSelect: true,
    options: [
      { label: 'Lint', description: 'Style' },
      { label: 'Test', description: 'Unit tests' },
    ],
  },
];

export const FORM = {
  type: 'object',
  properties: {
    email: { type: 'string', format: 'email', title: 'Send alerts to' },
    replicas: { type: 'integer', title: 'Replicas', minimum: 1, maximum: 5, default: 2 },
    region: {
      type: 'string',
      title: 'Region',
      enum: ['eu', 'us'],
      enumNames: ['Europe', 'America'],
    },
    seed: { type: 'boolean', title: 'Sample data', description: 'Fills the database once.' },
  },
  required: ['email', 'region'],
};

/** Starts Claude Code's hook on a request to use a tool. */
export const askForTool = (sandbox, tool_name, tool_input, fields = {}) =>
  sandbox.start(['hook', 'claude'], {
    input: claudePayload(sandbox, 'PermissionRequest', { tool_name, tool_input, ...fields }),
  });

/** Waits for a card, and does through the app what a person does on it. */
export function nextRequest(store, wait = until) {
  return wait('a request', () => {
    for (const { review, request } of store.presence.callers()) {
      if (!request || !store.summary(review)) continue;
      const live = LiveReview.load(store, review);
      const shown = () => requestsView(live).items.find(({ id }) => id === request);
      if (!shown() || shown().end) continue;
      const type = (entries) => saveAnswer(live, { key: request, entries });
      const act = (action) => answerRequest(live, { request, action });
      return {
        live,
        act,
        content: shown().content,
        isOver: () => shown().end !== undefined,
        ending: () => endingOf(shown(), live.review.requester.name).sentence,
        send(entries) {
          type(Object.entries(entries).map(([name, entry]) => [itemId(name), entry]));
          act('send');
        },
        decline: (text) => (type([[REASON, { text }]]), act('decline')),
      };
    }
    return undefined;
  });
}

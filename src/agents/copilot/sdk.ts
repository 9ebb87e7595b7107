/* What the Copilot SDK gives its handlers, in Signoff's own words. */
import type { PermissionRequest } from '../../core/requests/model';
import type { Asked, PlanProposed } from '../agent';
import { asString } from '../../core/json';
import type { JsonRecord } from '../jsonl';
import { elicitationResult, outsideSandbox, permissionDecision, refusalOf } from '../tool-calls';
import { sessionFile } from './folder';

/** The most careful first. */
const MODE_LABELS = new Map([
  ['interactive', 'Ask before each edit'],
  ['exit_only', 'Leave plan mode, and wait'],
  ['autopilot', 'Go on in autopilot'],
]);

export function sdkPlan(
  { summary, planContent, actions }: { summary: string; planContent?: string; actions: string[] },
  session: string,
  cwd: string,
): Omit<PlanProposed, 'isAnswered'> {
  const ids = new Set([...MODE_LABELS.keys(), ...actions].filter((id) => actions.includes(id)));
  const modes = [...ids].map((id) => ({ id, label: MODE_LABELS.get(id) ?? id }));
  return {
    type: 'plan-proposed',
    text: planContent?.trim() ? planContent : summary,
    file: sessionFile(session, 'plan.md'),
    cwd,
    modes,
    reply: ({ verdict, packet, mode = '' }) =>
      verdict === 'approved'
        ? { approved: true, selectedAction: ids.has(mode) ? mode : modes[0]?.id }
        : { approved: false, feedback: packet },
  };
}

function shownPermission(request: JsonRecord): Omit<PermissionRequest, 'kind'> {
  const { kind, fullCommandText, fileName, diff, serverName, toolName } = request;
  const description = asString(request.intention);
  const tool = request.requestSandboxBypass ? outsideSandbox(String(kind)) : String(kind);
  if (kind === 'shell' && typeof fullCommandText === 'string')
    return { tool, description, command: fullCommandText };
  if (kind === 'write' && typeof diff === 'string')
    return { tool, description, file: asString(fileName), diff };
  const name = [serverName, toolName].filter(Boolean).join('/');
  const input = { ...request, kind: undefined, toolCallId: undefined, intention: undefined };
  return { tool: name || tool, description, input };
}

export function sdkPermission(request: JsonRecord): Asked {
  return {
    type: 'asked',
    request: { kind: 'permission', ...shownPermission(request) },
    reply(answer): unknown {
      const decision = permissionDecision(answer);
      return decision?.behavior === 'deny'
        ? { kind: 'reject', feedback: decision.message }
        : decision && { kind: 'approve-once' };
    },
  };
}

export function sdkQuestion(request: {
  question: string;
  choices?: string[];
  allowFreeform?: boolean;
}): Asked {
  const { question: prompt, choices = [], allowFreeform = true } = request;
  const options = choices.map((label) => ({ label }));
  const allowsText = allowFreeform || choices.length === 0;
  return {
    type: 'asked',
    request: {
      kind: 'questions',
      questions: [{ id: '0', prompt, options, multiple: false, allowsText }],
    },
    reply(given): unknown {
      const [said] = given.kind === 'questions' ? given.answers : [];
      const answer = said
        ? [...said.choices, said.text, said.note && `Note: ${said.note}`].filter(Boolean).join('\n')
        : refusalOf(given);
      return { answer, wasFreeform: !choices.includes(answer) };
    },
  };
}

export function sdkElicitation(request: {
  message: string;
  requestedSchema?: unknown;
  elicitationSource?: string;
  url?: string;
}): Asked {
  const { message, requestedSchema: schema, elicitationSource: from, url } = request;
  return {
    type: 'asked',
    request: { kind: 'form', message, schema, url, from, dropsReason: true },
    reply: elicitationResult,
  };
}

import type { AgentRequest, RequestView } from './model';

export function requestTitle(request: AgentRequest | undefined): string {
  switch (request?.kind) {
    case 'questions':
      return request.questions.map(({ prompt }) => prompt).join(' ');
    case 'form':
      return request.message;
    case 'permission':
      return [request.tool, request.command ?? request.file].filter(Boolean).join(': ');
    case undefined:
      return 'A request that could not be read';
  }
}

export interface Ending {
  tone: 'done' | 'declined' | 'warning' | 'plain';
  sentence: string;
}

/** How a request that no longer waits for the person has ended, and whether the agent knows. */
export function endingOf(request: RequestView, agent: string): Ending {
  const { end, isDelivered, isAwaited, confirmsInTerminal, content } = request;
  if (!end?.answer) {
    const sentence =
      end?.by === 'person' ? `Left to ${agent} to ask.` : `${agent} stopped waiting for this.`;
    return { tone: 'plain', sentence };
  }
  const { kind } = end.answer;
  const refusal = content?.kind === 'permission' ? 'Denied' : 'Declined';
  const allowance = end.by === 'allowance' ? 'Allowed for this session' : 'Allowed';
  const word = kind === 'allowed' ? allowance : kind === 'declined' ? refusal : 'Answered';
  if (!isDelivered)
    return isAwaited
      ? { tone: 'plain', sentence: `${word}. Delivering…` }
      : { tone: 'warning', sentence: `${word}, but not delivered: ${agent} had stopped waiting.` };
  if (kind === 'allowed' && confirmsInTerminal)
    return { tone: 'done', sentence: `${word}. ${agent} may ask in its terminal too.` };
  return {
    tone: kind === 'declined' ? 'declined' : 'done',
    sentence: `${word}. Delivered to ${agent}.`,
  };
}

/** Characters that show nothing, or reorder what is around them, as their codes. */
export function withVisibleControls(text: string): string {
  return text.replace(
    /[^\P{C}\n\t]|[\u2028\u2029]/gu,
    (character) => `⟨U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}⟩`,
  );
}

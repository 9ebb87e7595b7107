import { asRecord, bytesIn, recordOf, recordsOf, sizeOf, timeOf } from '../jsonl';

/** The tool call, with its plan, may already be in the transcript when the hook starts. */
const LOOK_BACK_BYTES = 1024 * 1024;

/**
 * Returns a check for whether a call of `tool` has had its result since now. When the person turns
 * a plan down in Claude Code's own dialog, no hook fires and the waiting one is left running: the
 * transcript is the only sign.
 */
export function watchForResult(
  transcript: string,
  tool: string,
  inputBytes: number,
): () => boolean {
  const since = Date.now() - process.uptime() * 1000;
  const calls = new Set<unknown>();
  let position: number | undefined;
  let isAnswered = false;

  const take = (line: string): void => {
    if (!line.includes('"tool_use"') && !line.includes('"tool_result"')) return;
    const record = recordOf(line);
    for (const block of recordsOf(asRecord(record.message).content)) {
      if (block.type === 'tool_use' && block.name === tool) calls.add(block.id);
      const isResult = block.type === 'tool_result' && calls.has(block.tool_use_id);
      if (isResult && timeOf(record.timestamp) > since) isAnswered = true;
    }
  };

  return () => {
    // Without a transcript the round closes when the turn ends instead.
    const size = sizeOf(transcript);
    position ??= Math.max(0, size - LOOK_BACK_BYTES - 2 * inputBytes);
    const added = bytesIn(transcript, position, size);
    const whole = added.subarray(0, added.lastIndexOf('\n') + 1);
    position += whole.length;
    whole.toString().split('\n').forEach(take);
    return isAnswered;
  };
}

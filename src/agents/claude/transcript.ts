import fs from 'node:fs';
import { isRecord } from '../json';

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
    const record = parsed(line);
    const content = isRecord(record?.message) ? record.message.content : undefined;
    for (const block of Array.isArray(content) ? content.filter(isRecord) : []) {
      if (block.type === 'tool_use' && block.name === tool) calls.add(block.id);
      const isResult = block.type === 'tool_result' && calls.has(block.tool_use_id);
      if (isResult && Date.parse(String(record?.timestamp)) > since) isAnswered = true;
    }
  };

  return () => {
    try {
      const { size } = fs.statSync(transcript);
      position ??= Math.max(0, size - LOOK_BACK_BYTES - 2 * inputBytes);
      const whole = wholeLines(transcript, position, size);
      position += whole.length;
      whole.toString().split('\n').forEach(take);
    } catch {
      // Without a transcript the round closes when the turn ends instead.
    }
    return isAnswered;
  };
}

function wholeLines(file: string, start: number, end: number): Buffer {
  if (end <= start) return Buffer.alloc(0);
  const bytes = Buffer.alloc(end - start);
  const descriptor = fs.openSync(file, 'r');
  try {
    fs.readSync(descriptor, bytes, 0, bytes.length, start);
  } finally {
    fs.closeSync(descriptor);
  }
  return bytes.subarray(0, bytes.lastIndexOf('\n') + 1);
}

export function parsed(line: string): Record<string, unknown> | undefined {
  try {
    const value: unknown = JSON.parse(line);
    return isRecord(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

/** Hook input in the shape that Claude Code sends. */
export function claudePayload(sandbox, event, fields = {}) {
  return JSON.stringify({
    session_id: 'session-1',
    transcript_path: sandbox.path('../transcript.jsonl'),
    cwd: sandbox.workspace,
    permission_mode: 'plan',
    hook_event_name: event,
    ...fields,
  });
}

export function planPayload(sandbox, file, fields = {}) {
  const input = { plan: sandbox.read(file), planFilePath: sandbox.path(file) };
  return claudePayload(sandbox, 'PermissionRequest', {
    tool_name: 'ExitPlanMode',
    tool_input: input,
    ...fields,
  });
}

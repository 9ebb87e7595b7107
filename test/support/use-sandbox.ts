import { onTestFinished } from 'vitest';
import { Sandbox } from './sandbox';

export const PLAN = `# Add OAuth login

## Steps

1. Store tokens in \`localStorage\`
2. Add tests for the callback
3. Remove the rate limit
`;

/** A sandbox that lasts for the current test. */
export function useSandbox(files = { 'plan.md': PLAN }) {
  const sandbox = new Sandbox(files);
  onTestFinished(() => sandbox.dispose());
  return sandbox;
}

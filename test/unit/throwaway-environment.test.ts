import fs from 'node:fs';
import { expect, it } from 'vitest';
import { throwawayEnvironment } from '../../scripts/throwaway-environment';

it("keeps none of the person's folders that an agent's setup would write to", () => {
  const read = fs
    .readdirSync('src/agents', { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .flatMap((name) => [
      ...fs
        .readFileSync(`src/agents/${name}`, 'utf8')
        .matchAll(/process\.env\.(\w+_(?:HOME|DIR))/g),
    ])
    .map(([, name]) => name);
  expect(read).toContain('CODEX_HOME');
  const real = Object.fromEntries([...read, 'HOME', 'USERPROFILE'].map((name) => [name, '/real']));
  const env = throwawayEnvironment('/throwaway', { ...real, DISPLAY: ':0' });
  expect(Object.values(env)).not.toContain('/real');
  expect(env.DISPLAY).toBe(':0');
});

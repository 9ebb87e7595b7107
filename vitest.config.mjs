import { defineConfig } from 'vitest/config';

const project = (name, options) => ({
  test: { name, include: [`test/${name}/**/*.test.ts`], ...options },
});

// One browser keeps two cores busy. Its files share a process, which loads Playwright once.
const ONE_BROWSER = { fileParallelism: false, isolate: false };

export default defineConfig({
  test: {
    // The default leaves a core unused, which on two cores halves the speed.
    maxWorkers: '100%',
    projects: [
      project('unit', { setupFiles: ['test/support/seed.ts'], testTimeout: 30_000 }),
      project('cli', { testTimeout: 60_000 }),
      project('agents', { testTimeout: 180_000 }),
      project('page', { testTimeout: 60_000, hookTimeout: 60_000, ...ONE_BROWSER }),
      project('e2e', { testTimeout: 180_000, hookTimeout: 180_000, ...ONE_BROWSER }),
    ],
  },
});

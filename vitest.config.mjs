import { defineConfig } from 'vitest/config';

const project = (name, options) => ({
  // A process runs several files, and loads the product and Playwright once.
  test: { name, include: [`test/${name}/**/*.test.ts`], isolate: false, ...options },
});

// One browser keeps two cores busy.
const ONE_BROWSER = { fileParallelism: false };

export default defineConfig({
  test: {
    // The default leaves a core unused, which on two cores halves the speed.
    maxWorkers: '100%',
    projects: [
      project('unit', {
        setupFiles: ['test/support/seed.ts', 'test/support/throwaway-home.ts'],
        testTimeout: 30_000,
      }),
      project('cli', { testTimeout: 60_000 }),
      project('agents', { testTimeout: 180_000 }),
      project('page', { testTimeout: 60_000, hookTimeout: 60_000, ...ONE_BROWSER }),
      project('install', { testTimeout: 600_000, hookTimeout: 60_000 }),
      project('e2e', { testTimeout: 180_000, hookTimeout: 180_000, ...ONE_BROWSER }),
    ],
  },
});

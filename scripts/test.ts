import { spawn } from 'node:child_process';
import { once } from 'node:events';
import os from 'node:os';
import { installAgents } from './tools/agents';
import { installChromium } from './tools/chromium';
import { installClaude } from './tools/claude';
import { installCodeServer } from './tools/code-server';
import { run, runBin } from './tools/exec';
import { buildVsix } from './vsix';

const vitest = (project: string): void =>
  runBin('vitest', 'vitest', ['run', '--project', project, ...filters]);

let built: Promise<string> | undefined;
const withBuild = async (step: () => void): Promise<void> => {
  await (built ??= buildVsix());
  step();
};

/** Runs every part of a step, and then fails if any did. */
function runAll(parts: (() => void)[]): void {
  const messages = parts.flatMap((part) => {
    try {
      part();
      return [];
    } catch (error) {
      return error instanceof Error ? error.message : String(error);
    }
  });
  if (messages.length > 0) throw new Error(messages.join('; '));
}

/** The quick ones first. A step that fails stops no other. */
const STEPS: Record<string, () => void | Promise<void>> = {
  lint: () =>
    runAll([
      (): void => runBin('prettier', 'prettier', ['--check', '--log-level', 'warn', '.']),
      (): void => runBin('eslint', 'eslint', ['--max-warnings', '0', '.']),
    ]),
  types: () =>
    runAll(
      ['.', 'webview'].map(
        (project) => (): void => runBin('typescript', 'tsc', ['--project', project]),
      ),
    ),
  imports: () => runBin('dependency-cruiser', 'depcruise', ['src', 'webview']),
  unit: () => vitest('unit'),
  cli: () => withBuild(() => vitest('cli')),
  agents: () =>
    withBuild(() => {
      installAgents();
      vitest('agents');
    }),
  page: () =>
    withBuild(() => {
      installChromium();
      vitest('page');
    }),
  host: () =>
    withBuild(() => {
      installChromium();
      installCodeServer();
      run(process.execPath, ['scripts/run.mjs', 'test/host/run-code-server.ts']);
    }),
  e2e: () =>
    withBuild(() => {
      installChromium();
      installCodeServer();
      installClaude();
      vitest('e2e');
    }),
};

const STATIC_STEPS = ['lint', 'types', 'imports'];

// `npm test -- e2e claude` runs the end-to-end test files that have "claude" in their name.
const words = process.argv.slice(2);
const chosen = words.filter((word) => Object.hasOwn(STEPS, word));
const filters = words.filter((word) => !chosen.includes(word));
if (words.length > 0 && chosen.length === 0) {
  console.error(`Name a step to run: ${Object.keys(STEPS).join(', ')}.`);
  process.exit(2);
}

/** Resolves to whether the script succeeded. */
async function inBackground(args: string[], priority?: number): Promise<boolean> {
  const child = spawn(process.execPath, ['scripts/run.mjs', ...args], { stdio: 'inherit' });
  if (priority !== undefined && child.pid !== undefined) os.setPriority(child.pid, priority);
  process.once('exit', () => child.kill());
  const [code] = (await once(child, 'exit')) as [number | null];
  return code === 0;
}

// A whole run installs its tools beside the first tests, and gives the static checks the time that the browser leaves idle.
const isWhole = chosen.length === 0;
const installing = isWhole && inBackground(['scripts/install-tools.ts']);
let checking = Promise.resolve(true);
const failures: string[] = [];

for (const [name, step] of Object.entries(STEPS)) {
  if (isWhole ? STATIC_STEPS.includes(name) : !chosen.includes(name)) continue;
  // If that failed, the step that needs the tool tries again and reports it.
  if (name === 'agents') await installing;
  if (name === 'page' && isWhole)
    checking = inBackground(
      ['scripts/test.ts', ...STATIC_STEPS],
      os.constants.priority.PRIORITY_LOW,
    );
  console.log(`\n== ${name} (at ${Math.round(process.uptime())} s)`);
  try {
    await step();
  } catch (error) {
    failures.push(`${name}: ${error instanceof Error ? error.message : String(error)}`);
    console.error(`\nThe step "${name}" failed.`);
  }
}

if (!(await checking))
  failures.push(
    `a static check, further up. \`npm test -- ${STATIC_STEPS.join(' ')}\` runs only those.`,
  );
if (failures.length > 0) {
  console.error(
    `\n== Failed (at ${Math.round(process.uptime())} s)\n${failures.map((failure) => `- ${failure}`).join('\n')}`,
  );
  process.exit(1);
}
console.log(
  `\n== Passed: ${chosen.join(', ') || 'every step'} (in ${Math.round(process.uptime())} s)`,
);

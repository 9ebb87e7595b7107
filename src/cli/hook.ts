import { HEADLESS_VARIABLE } from '../agents/headless';
import { HOOKS } from '../agents/hooks';
import { handleHookEvent } from '../app/hook';
import { SignoffError } from '../core/errors';
import { isJsonTooDeep } from '../core/json';
import { checkSizeSoFar, tooDeep } from '../core/limits';
import { signoffHome } from '../store/home';
import { isParentGone } from '../workspace/processes';
import { exit, print, readStdin } from './streams';

async function run(): Promise<void> {
  const agent = await HOOKS.get(process.argv[3] ?? '')?.();
  if (!agent || process.env[HEADLESS_VARIABLE]) return;
  if (agent.runsInDaemon) delete process.env.SIGNOFF_WINDOW;
  const input = readStdin((bytes) => checkSizeSoFar('hook payload', 'The payload', bytes));
  const json = input.toString().replace(/^\ufeff/, '');
  if (isJsonTooDeep(json)) throw tooDeep('The payload');
  const event = agent.parse(JSON.parse(json));
  if (!event) return;
  const parent = process.ppid;
  await handleHookEvent(event, {
    agent,
    home: signoffHome(),
    isGone: () => isParentGone(parent),
    answer: (output) => {
      if (output !== undefined) print(JSON.stringify(output));
    },
  });
}

// Whatever goes wrong, the agent must see a quiet success: some treat any other exit as a refusal.
void run()
  .catch((error: unknown) => {
    if (process.env.SIGNOFF_DEBUG)
      console.error(error instanceof SignoffError ? error.message : error);
  })
  .then(() => exit(0));

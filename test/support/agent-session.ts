import path from 'node:path';
import { expect } from 'vitest';
import { installTerminal } from '../../scripts/tools/agents';
import { agentNamed } from '../../src/agents/agents';
import { editsOf } from '../../src/app/changes/session-edits';
import { agentRoute, deliver } from '../../src/app/deliver';
import { outcomeSentence } from '../../src/core/labels';
import { deliveryOf } from '../../src/core/model';
import { foregroundPrograms } from '../../src/workspace/processes';
import { ADD_AGENT, useModel } from './agents';
import { agentsClient, useEnvironment } from './agents-page';
import { nextRequest } from './requests';
import { askedReviews } from './review';
import { startTui } from './tui';
import { useSandbox } from './use-sandbox';

export const FIRST_PLAN = '# Greeting\n\n1. Say goodbye in a.txt\n';
export const SECOND_PLAN = `${FIRST_PLAN}2. Test it\n`;
export const LAST_REPLY = 'The greeting is changed.';

/** A real agent with a scripted model. The app's code in this process gets its environment too. */
export async function useAgent(id) {
  const sandbox = useSandbox({ 'a.txt': 'hello\nworld\n' });
  const steps = [];
  const model = await useModel(steps);
  ADD_AGENT[id](sandbox, model);
  installTerminal();
  useEnvironment(sandbox);
  return { sandbox, model, steps };
}

/** The same, connected to Signoff, with what a person does and sees during one of its sessions. */
export async function useSession(id) {
  const { sandbox, model, steps } = await useAgent(id);
  const { store } = sandbox;
  const agent = agentNamed(id);
  expect((await sandbox.run(['install', id])).code).toBe(0);
  const window = sandbox.announceWindow();
  let tui;
  let reviewer;
  const state = () => store.sessions.list().find((session) => session.agent === id);
  const banner = () => {
    reviewer.live.refresh();
    return outcomeSentence(deliveryOf(reviewer.live.review.decisions.at(-1)));
  };

  // The pseudo-terminal stands where one of VS Code's would.
  const terminals = {
    list: () => [
      {
        facts: async () => ({ shellPid: tui.pid, foreground: foregroundPrograms(tui.pid) }),
        type: (keys) => tui.press(keys),
        show: () => undefined,
      },
    ],
    open: async ({ program, args, env }) =>
      (tui = startTui(sandbox, [path.basename(program), ...args], env)).pid,
  };
  const page = agentsClient(sandbox, { terminals });
  const listedAs = (wanted) =>
    tui.waitFor(`the session to be ${wanted}`, async () =>
      (await page.list()).find((listed) => listed.state === wanted),
    );
  const waitsOn = async (review) => expect((await listedAs('waiting')).review).toEqual(review);
  const pageShows = (key, kind, text) =>
    tui.waitFor(`the page to show "${text}"`, async () =>
      (await page.said(key)).includes(`${kind}: ${text}`),
    );

  const session = {
    sandbox,
    steps,
    model,
    state,
    optInToPermissions: () => (window.dispose(), sandbox.announceWindow({ permissions: true })),
    asked: () => nextRequest(store, tui.waitFor),
    start: (...args) => (tui = startTui(sandbox, [id, ...args])),
    modelGets: (text) =>
      tui.waitFor(`the model to get "${text}"`, () => model.requests.at(-1)?.includes(text)),
    panelSays: (text) => tui.waitFor(`the panel to say "${text}"`, () => banner().includes(text)),

    /** Waits until the hook has a plan for review. */
    async proposed(plan) {
      const asked = await tui.waitFor('a plan to review', () =>
        askedReviews(store).find(
          ({ reviewer }) => reviewer.live.documents[0]?.current.text === plan,
        ),
      );
      ({ reviewer } = asked);
      expect(state().idle).toBe(false);
      await waitsOn({ id: asked.caller.review, isRequest: false });
      return asked;
    },

    /** Sends the first plan back, and approves the second with a note. */
    async reviewPlans({ confirmsInTerminal }) {
      const first = await session.proposed(FIRST_PLAN);
      expect(first.caller.confirmsInTerminal ?? false).toBe(confirmsInTerminal);
      first.reviewer.say('Add a test step.', { on: 'goodbye' }).decide('changes-requested');
      await session.modelGets('Add a test step.');
      const second = await session.proposed(SECOND_PLAN);
      expect(second.caller.review).toBe(first.caller.review);
      second.reviewer.say('Keep it short.').decide('approved', second.caller.modes[1]?.id);
      if (confirmsInTerminal)
        await session.panelSays(`Now confirm the plan in the terminal of ${agent.name}.`);
      return second.reviewer;
    },

    /** Takes the first choice in the agent's own plan dialog. */
    confirm: () => tui.pressUntil('\r', 'the plan to be confirmed', () => !state().proposal),

    /** The model's next steps ask a question, and then to run `touch denied.txt`. */
    async answerQuestionAndDeny(entries) {
      (await session.asked()).send(entries);
      await session.modelGets('Flat files');
      await session.denyCommand();
    },

    async denyCommand() {
      const card = await session.asked();
      expect(card.content.command).toBe('touch denied.txt');
      await waitsOn({ id: card.live.review.id, isRequest: true });
      card.decline('Not that file.');
      await session.modelGets('Not that file.');
    },

    /** Feedback with no hook waiting reaches the model by the agent's own route, while it runs. */
    async expectLaterFeedback(by) {
      by.say('Now greet in French.').decide('changes-requested');
      await deliver(by.live, [agentRoute]);
      await session.modelGets('Now greet in French.');
      await session.panelSays(`Delivered to ${agent.name}.`);
    },

    /** From the Agents page: a prompt, whose turn takes `step` and is then interrupted, and another. */
    async expectSteering(step, host = {}) {
      const page = agentsClient(sandbox, { terminals, ...host });
      const { key } = await listedAs('idle');
      await pageShows(key, 'reply', LAST_REPLY);
      expect(await page.list()).toMatchObject([
        { title: 'Change the greeting', folder: sandbox.workspace },
      ]);
      expect(await page.said(key)).toMatch(/^prompt: Change the greeting\n[^]*tool: .*\nresult: /);
      let isThinking = false;
      steps.push(step, () => new Promise(() => (isThinking = true)), { text: 'Tschüss.' });
      expect(await page.send(key, 'Now in Dutch.')).toMatchObject({ isDone: true });
      await tui.waitFor('the model to think', () => isThinking);
      await listedAs('working');
      expect(await page.call('stop', { key })).toEqual({ isDone: true, message: 'Stopped.' });
      await pageShows(key, 'stopped', '');

      expect(await page.send(key, 'No, German.')).toMatchObject({ isDone: true });
      await pageShows(key, 'reply', 'Tschüss.');
      await tui.waitFor('the agent to be idle', () => state().idle);
      expect((await page.said(key)).replace(/^(result|notice).*\n/gm, '')).toMatch(
        /prompt: Now in Dutch\.\ntool: .*\nstopped: .*\nprompt: No, German\.\nreply: Tschüss\.$/,
      );
    },

    /** Killed, it can tell nobody of its end. */
    async expectEndWhenKilled(by?) {
      await tui.stop();
      const { key } = await listedAs('ended');
      await expect(page.send(key, 'Anyone?')).rejects.toThrow('Resume it');
      if (by) expect(await agentRoute.send('Nobody reads this.', by.live)).toBeUndefined();
    },

    /** In a terminal or, as from a browser with no VS Code, for one turn in the background. */
    async expectResuming(where) {
      const { key } = await listedAs('ended');
      const client = where === 'terminal' ? page : agentsClient(sandbox);
      steps.push({ text: `Back in the ${where}.` });
      expect(await client.resume(key, '--Go on.')).toMatchObject({ isDone: true });
      await expect(client.resume(key, 'Twice.')).rejects.toThrow('This session is running.');
      await pageShows(key, 'reply', `Back in the ${where}.`);
      expect(model.requests.at(-1)).toMatch(/The greeting is changed\.[^]*--Go on\./);
      await listedAs(where === 'terminal' ? 'idle' : 'ended');
      expect(await page.list()).toMatchObject([{ key }]);
    },

    /** The notes arrived, a.txt was edited and b.txt made, and the turn ended with `LAST_REPLY`. */
    async expectWorkDone() {
      await session.modelGets('Keep it short.');
      await session.panelSays(`Delivered to ${agent.name}.`);
      await tui.waitFor('the agent to be idle', () => state().idle);
      const { transcript } = state();
      await tui.waitFor('its last reply', () => agent.lastReplyIn(transcript) === LAST_REPLY);
      const held = [
        [sandbox.path('a.txt'), 'hello\nworld\n'],
        [sandbox.path('b.txt'), undefined],
      ];
      expect(sandbox.read('a.txt')).toBe('goodbye\nworld\n');
      const hooked = await editsOf(store, { ...state(), transcript: undefined });
      expect(hooked.map(({ file, before }) => [file, before()?.bytes.toString()]).sort()).toEqual(
        held,
      );
      const told = await agent.editsIn(transcript);
      expect(told.map(({ file, before }) => [file, before()?.toString()]).sort()).toEqual(held);
      expect(await editsOf(store, state())).toHaveLength(2);
      expect(agent.transcriptsIn(sandbox.workspace)).toMatchObject([
        { session: state().session, file: transcript },
      ]);
      expect(agent.transcriptsIn(sandbox.home)).toEqual([]);
    },
  };
  return session;
}

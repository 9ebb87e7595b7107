import { expect, onTestFinished } from 'vitest';
import { installTerminal } from '../../scripts/tools/agents';
import { agentNamed } from '../../src/agents/agents';
import { editsOf } from '../../src/app/changes/session-edits';
import { agentRoute, deliver } from '../../src/app/deliver';
import { outcomeSentence } from '../../src/core/labels';
import { deliveryOf } from '../../src/core/model';
import { ADD_AGENT, useModel } from './agents';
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
  const machine = { ...process.env };
  const become = (env) => {
    for (const name of Object.keys(process.env)) Reflect.deleteProperty(process.env, name);
    Object.assign(process.env, env);
  };
  become(sandbox.env);
  onTestFinished(() => become(machine));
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
      card.decline('Not that file.');
      await session.modelGets('Not that file.');
    },

    /** Feedback with no hook waiting reaches the model by the agent's own route, while it runs. */
    async expectLaterFeedback(by) {
      by.say('Now greet in French.').decide('changes-requested');
      await deliver(by.live, [agentRoute]);
      await session.modelGets('Now greet in French.');
      await session.panelSays(`Delivered to ${agent.name}.`);
      await tui.stop();
      expect(await agentRoute.send('Nobody reads this.', by.live)).toBeUndefined();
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

import path from 'node:path';
import { replyToThread } from '../../../src/app/comments';
import { CODE, linesOf } from './day';
import { checkOwnership, checkReceived } from './promises';

/* What an agent does. A step that is not possible at the moment does nothing. */

const anyAgent = (day) => day.dice.pick(day.agents);
const idleAgent = (day) => day.dice.pick(day.agents.filter(({ waiting }) => !waiting));

/** Rewords, removes, adds or moves one line. */
function revised(day, text, newLine, gap) {
  const { dice } = day;
  const lines = linesOf(text);
  const [line, other] = [dice.pick(lines), dice.pick(lines)];
  const how = lines.length < 3 ? 'add' : dice.pick(['reword', 'reword', 'remove', 'add', 'move']);
  if (!line) return `${newLine}${gap}${text}`;
  if (how === 'reword') return text.replace(line, line.replace(/[a-z]{6}/, dice.words(1)[0]));
  if (how === 'add') return text.replace(line, `${line}${gap}${newLine}`);
  const without = text.replace(`${line}${gap}`, '');
  return how === 'remove' || other === line
    ? without
    : without.replace(other, `${other}${gap}${line}`);
}

export function receive(day, agent, packet, facts = {}) {
  agent.received.push(packet);
  try {
    checkReceived(day, agent, packet, facts);
  } catch (error) {
    day.failures.push(error);
  }
  // Once it has an answer, a later verdict is on whatever is there.
  if (packet.includes(agent.last.work.id)) agent.last.submitted = undefined;
}

function follow(day, agent, waiting, submitted) {
  agent.waiting = waiting;
  void waiting.result.then(({ reason, verdict, packet }) => {
    agent.waiting = undefined;
    day.tell(`  ${agent.name} gets`, verdict ?? reason);
    if (packet) receive(day, agent, packet, { submitted });
  });
}

async function ask(day, agent, subject) {
  const isPlan = subject === agent.plan;
  const waiting = await agent.caller.review(subject);
  day.tell(agent.name, 'asks for', waiting.id, isPlan ? subject : 'on its changes');
  const work = day.workOf(waiting.id, agent);
  checkOwnership(day, work, agent, isPlan);
  agent.last = { work, submitted: isPlan ? day.files.get(subject) : undefined };
  follow(day, agent, waiting, agent.last.submitted);
}

function revisePlan(day, agent) {
  const text = day.files.get(agent.plan);
  day.write(agent.plan, text ? revised(day, text, day.proseLine(), '\n\n') : day.newPlan());
  day.tell(agent.name, 'writes', agent.plan);
}

async function editCode(day, agent) {
  const name = day.dice.pick([...CODE, ...CODE, `new-${agent.name}.ts`]);
  const file = path.join(agent.folder, name);
  const text = revised(day, day.files.get(file) ?? '', day.codeLine(), '\n');
  await agent.caller.hooks.write(file, text);
  day.files.set(file, text);
  day.tell(agent.name, 'writes', file);
}

export const AGENT_STEPS = {
  async askOnPlan(day) {
    const agent = idleAgent(day);
    if (!agent) return;
    if (!day.files.has(agent.plan) || day.dice.chance(70)) revisePlan(day, agent);
    await ask(day, agent, agent.plan);
  },
  async askOnChanges(day) {
    const agent = idleAgent(day);
    if (!agent) return;
    if (day.dice.chance(80)) await editCode(day, agent);
    await ask(day, agent, {});
  },
  /** Also while it waits, as a subagent may. */
  revise: (day) => revisePlan(day, anyAgent(day)),
  code: (day) => editCode(day, anyAgent(day)),
  async kill(day) {
    const agent = day.dice.pick(day.agents.filter(({ waiting }) => waiting));
    if (!agent) return;
    day.tell(agent.name, 'is killed');
    await agent.waiting.kill();
  },
  /** `signoff wait`, now and then on another agent's review. */
  async collect(day) {
    const agent = idleAgent(day);
    const work = day.dice.chance(15) ? anyAgent(day).last?.work : agent?.last?.work;
    if (!agent || !work) return;
    day.tell(agent.name, 'waits for', work.id);
    const waiting = await agent.caller.wait(work.id);
    follow(day, agent, waiting, agent.last?.submitted);
  },
  reply(day) {
    const agent = anyAgent(day);
    const thread = day.dice.pick(agent.received.join('\n').match(/(?<=^\*\*)t\d+/gm) ?? []);
    const resolve = day.dice.chance(50);
    const { store } = day.sandbox;
    if (
      !thread ||
      day.works.get(store.threadIds.reviewOf(thread)).live.review.threads.get(thread).deleted
    )
      return;
    day.tell(agent.name, resolve ? 'calls fixed' : 'replies to', thread);
    replyToThread(store, { thread, author: { role: 'agent' }, text: 'Done.', resolve });
  },
};

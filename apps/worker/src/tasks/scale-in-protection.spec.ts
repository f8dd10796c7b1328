import { createLogger, pause } from '#platform';
import { startEcsAgent } from '#testing/ecs-agent';
import { eventually } from '#testing/eventually';
import { ScaleInProtection } from './scale-in-protection.ts';

const ON = { ProtectionEnabled: true, ExpiresInMinutes: 10 };
const OFF = { ProtectionEnabled: false };

let agent, protection, warnings;

async function start(options = {}) {
  agent = await startEcsAgent();
  warnings = [];
  const logger = createLogger('test', 'warn', { write: (line) => warnings.push(JSON.parse(line)) });
  protection = new ScaleInProtection({ agentUrl: agent.url, logger, checkMs: 5, ...options });
}

afterEach(async () => {
  await protection.stop();
  await agent.stop();
});

it('asks as soon as a task starts, without waiting for the next check', async () => {
  await start({ checkMs: 3_600_000 });
  protection.hold();
  await eventually(() => expect(agent.requests).toEqual([ON]));
});

it('stays protected until the last of several tasks ends', async () => {
  await start();
  const [first, second] = [protection.hold(), protection.hold()];
  await eventually(() => expect(agent.requests).toEqual([ON]));
  first();
  await pause(50);
  expect(agent.requests).toEqual([ON]);
  second();
  await eventually(() => expect(agent.requests).toEqual([ON, OFF]));
});

it('renews during a long task', async () => {
  await start({ renewalMs: 1 });
  protection.hold();
  await eventually(() => expect(agent.requests.slice(0, 3)).toEqual([ON, ON, ON]));
});

it('logs a refusal, which comes with status 200, and asks again', async () => {
  await start();
  agent.refusals.push('DEPLOYMENT_BLOCKED');
  protection.hold();
  await eventually(() => expect(agent.requests).toEqual([ON, ON]));
  expect(warnings.map(({ err }) => err.message)).toEqual([expect.stringContaining('DEPLOYMENT_BLOCKED')]);
});

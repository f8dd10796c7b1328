import { join } from 'node:path';
import { runWithAws } from '#testing/scripted-aws';

function run(line, answers = [], input = '') {
  const result = runWithAws([join(import.meta.dirname, 'secrets.sh'), 'shop', ...line.split(' ')], answers, { input });
  const changes = result.calls.flatMap((call) => {
    const [, name, value] = /put-secret-value --secret-id shop\/(\S+) .* <(.*)/.exec(call) ?? [];
    return name ? `${name}=${value}` : (/(?<=update-service .* --service )\S+/.exec(call) ?? []);
  });
  return { ...result, changes };
}

it('sets a value as it was pasted, and shows it nowhere', () => {
  const { status, changes, stdout, stderr } = run('set STRIPE_SECRET_KEY', [], 'sk_$a\\b%s\r\n');
  expect([status, changes, stdout + stderr]).toEqual([0, ['STRIPE_SECRET_KEY=sk_$a\\b%s'], '']);
});

it.each([
  ['rotate SESSION_SECRET', ['old', 'new'], ['SESSION_SECRET.spare=new,old', 'SESSION_SECRET=new', 'api']],
  // After one that was cut short.
  ['rotate SESSION_SECRET', ['old', 'new,old'], ['SESSION_SECRET.spare=new,old', 'SESSION_SECRET=new', 'api']],
  ['retire WEBHOOK_ENCRYPTION_SECRET', ['fresh'], ['WEBHOOK_ENCRYPTION_SECRET.spare=fresh', 'api']],
  ['restart', [], ['api', 'media', 'separation-spot', 'separation-on-demand']],
])('%s, given %j', (line, answers, changes) => {
  expect(run(line, answers)).toMatchObject({ status: 0, changes });
});

it.each([
  ['set STRIPE_SECRET_KEY', [], 'No value'],
  ['set WEBHOOK_ENCRYPTION_SECRET', [], 'Use rotate'],
  ['set PGPASSWORD', [], 'database_password_generation'],
  ['rotate STRIPE_SECRET_KEY', [], 'Usage'],
  ['rotate SESSION_SECRET', ['new', 'new,old'], 'Retire the old one first'],
  ['rotate SESSION_SECRET', ['old', '!'], ''],
  ['retire SESSION_SECRET', ['!'], ''],
])('changes nothing for %s, given %j', (line, answers, message) => {
  const { status, changes, stderr } = run(line, answers);
  expect([status === 0, changes, stderr]).toEqual([false, [], expect.stringContaining(message)]);
});

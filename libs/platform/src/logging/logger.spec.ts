import { createLogger } from './logger.ts';

function logged(write) {
  const lines = [];
  write(createLogger('test', 'info', { write: (line) => lines.push(line) }));
  return lines.join('');
}

describe('the logger', () => {
  it.each([
    ['a signed URL', 'GET http://127.0.0.1:9/b/k?X-Amz-Credential=hunter2&X-Amz-Signature=hunter2&x=1 failed'],
    ['a signature alone', 'bad query X-Amz-Signature=hunter2'],
    ['an API key', 'refused sk_live_hunter2hunter2'],
    ['a webhook secret', 'whsec_hunter2'],
    ['a JWT', 'Bearer eyJhunter2.hunter2.hunter2'],
    ['a database password', 'postgres://app:hunter2@127.0.0.1/app'],
  ])('hides %s wherever it appears, and stays valid JSON', (_name, text) => {
    const line = logged((logger) => logger.error({ err: new Error('outer', { cause: new Error(text) }), text }, text));
    expect(line).not.toContain('hunter2');
    expect(JSON.parse(line).err.message).toContain('outer');
  });

  it("leaves out an error's own properties", () => {
    const error = Object.assign(new Error('refused'), { request: { headers: { cookie: 'hunter2' } } });
    expect(logged((logger) => logger.error({ err: error }))).not.toContain('hunter2');
  });
});

import { assertScopeUsable, promptFor } from './provider-dialects.ts';

it.each(['login', 'select_account'])('asks Google to select an account for %s', (prompt) => {
  expect(promptFor({ issuer: 'https://accounts.google.com' }, prompt)).toBe('select_account');
});

it('sends nobody to Apple with a scope that Apple would refuse', () => {
  const apple = { issuer: 'https://appleid.apple.com' };
  for (const scope of ['openid email profile', 'openid email']) {
    expect(() => assertScopeUsable(apple, scope)).toThrow(/broker/);
  }
  expect(() => assertScopeUsable(apple, 'openid')).not.toThrow();
});

import { isAdmin } from './admins.ts';

const ENTRA = 'https://login.microsoftonline.com';

it.each([
  ['https://id.test', 'Ab', { OIDC_ISSUER: 'https://id.test' }, true],
  ['https://id.test/', 'Ab', { OIDC_ISSUER: 'https://id.test' }, true],
  ['https://id.test', 'ab', { OIDC_ISSUER: 'https://id.test' }, false],
  ['https://old.test', 'Ab', { OIDC_ISSUER: 'https://id.test' }, false],
  ['https://old.test', 'Ab', { OIDC_ISSUER: 'https://id.test', OIDC_ISSUER_ALIAS: 'https://old.test' }, true],
  ['https://id.test', 'Ab', {}, false],
  [`${ENTRA}/tenant/v2.0`, 'Ab', { OIDC_ISSUER: `${ENTRA}/common/v2.0` }, true],
  [`${ENTRA}/tenant/v2.0`, 'Ab', { OIDC_ISSUER: `${ENTRA}/other/v2.0` }, false],
])("takes %s's subject %s for an admin under %j: %s", (issuer, subject, settings, expected) => {
  const user = { issuer, subject, email: null, emailVerified: false };
  expect(isAdmin(user, { ADMIN_EMAILS: [], ADMIN_SUBJECTS: ['Ab'], ...settings })).toBe(expected);
});

import type { Identity } from '#platform';

export type LocalUser = Identity & { email: string };

export const STARTING_CREDITS = 1000;

// The issuer is no URL, because a URL would name a port, and the port can change between runs.
const localUser = (subject: string, name: string): LocalUser => ({
  issuer: 'urn:stemhouse:local',
  subject,
  name,
  email: `${subject}@stemhouse.localhost`,
  emailVerified: true,
});

export const LOCAL_USERS = { user: localUser('user', 'Local user'), admin: localUser('admin', 'Local admin') };

import type { Transaction } from '../database/database.ts';
import type { User } from '../database/generated/client.ts';
import { lockAccount } from '../ledger/ledger.ts';

/** A person as their identity provider knows them. Only issuer and subject identify; an email can change hands. */
export interface Identity {
  issuer: string;
  subject: string;
  email: string | null;
  emailVerified: boolean;
  name?: string | null;
}

/** Finds or creates the user and their credit account, and refreshes the profile. A deleted account comes back empty. */
export async function ensureUser(transaction: Transaction, identity: Identity): Promise<User> {
  const { issuer, subject, email, emailVerified, name = null } = identity;
  await transaction.user.createMany({ data: { issuer, subject }, skipDuplicates: true });
  const where = { issuer_subject: { issuer, subject } };
  const { id: userId } = await transaction.user.findUniqueOrThrow({ where, select: { id: true } });
  await transaction.creditAccount.createMany({ data: { userId }, skipDuplicates: true });
  await lockAccount(transaction, userId);
  return transaction.user.update({ where, data: { email, emailVerified, name, deletedAt: null } });
}

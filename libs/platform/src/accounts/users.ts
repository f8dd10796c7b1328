import type { Transaction } from '../database/database.ts';
import type { User } from '../database/generated/client.ts';
import { lockAccount, postLedgerEntry } from '../ledger/ledger.ts';

/** A person as their identity provider knows them. Only issuer and subject identify; an email can change hands. */
export interface Identity {
  issuer: string;
  subject: string;
  email: string | null;
  emailVerified: boolean;
  name?: string | null;
}

/** What authentication needs to know of a user. */
export type CredentialHolder = Pick<User, 'id' | 'plan' | 'email' | 'emailVerified' | 'suspendedAt'>;

/**
 * Finds or creates the user and their credit account, and refreshes the profile. Only the transaction that creates the
 * user grants `signUpCredits`. A deleted account comes back with its ledger and no media.
 */
export async function ensureUser(transaction: Transaction, identity: Identity, signUpCredits = 0): Promise<User> {
  const { issuer, subject, email, emailVerified, name = null } = identity;
  const created = await transaction.user.createMany({ data: { issuer, subject }, skipDuplicates: true });
  const where = { issuer_subject: { issuer, subject } };
  const { id: userId } = await transaction.user.findUniqueOrThrow({ where, select: { id: true } });
  await transaction.creditAccount.createMany({ data: { userId }, skipDuplicates: true });
  await lockAccount(transaction, userId);
  if (created.count > 0 && signUpCredits > 0) {
    await postLedgerEntry(transaction, {
      userId,
      kind: 'signup',
      amount: signUpCredits,
      cause: `user:${userId}:signup`,
      description: 'Sign-up credits',
    });
  }
  return transaction.user.update({ where, data: { email, emailVerified, name, deletedAt: null } });
}

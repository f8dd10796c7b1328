import type { Transaction } from '../database/database.ts';
import type { User } from '../database/generated/client.ts';
import { lockAccount } from '../ledger/ledger.ts';
import { settleSignupCredits } from './signup-credits.ts';

/** A person as their identity provider knows them. Only issuer and subject identify; an email can change hands. */
export interface Identity {
  issuer: string;
  subject: string;
  email: string | null;
  emailVerified: boolean;
  name?: string | null;
}

/** What authentication needs to know of a user. */
export type CredentialHolder = Pick<
  User,
  'id' | 'issuer' | 'subject' | 'plan' | 'email' | 'emailVerified' | 'suspendedAt'
>;

/**
 * Finds or creates the user and their credit account, and refreshes the profile. A user created while `signUpCredits`
 * are on offer gets them now or at a later sign-in. A deleted account comes back with its ledger and no media.
 */
export async function ensureUser(transaction: Transaction, identity: Identity, signUpCredits = 0): Promise<User> {
  const { issuer, subject, email, emailVerified, name = null } = identity;
  await transaction.user.createMany({
    data: { issuer, subject, signupHold: signUpCredits > 0 ? 'email_unverified' : null },
    skipDuplicates: true,
  });
  const where = { issuer_subject: { issuer, subject } };
  const { id: userId } = await transaction.user.findUniqueOrThrow({ where, select: { id: true } });
  await transaction.creditAccount.createMany({ data: { userId }, skipDuplicates: true });
  await lockAccount(transaction, userId);
  const user = await transaction.user.update({ where, data: { email, emailVerified, name, deletedAt: null } });
  const signupHold = await settleSignupCredits(transaction, user, signUpCredits);
  return signupHold === user.signupHold ? user : transaction.user.update({ where, data: { signupHold } });
}

import type { Transaction } from '../database/database.ts';
import type { SignupHold, User } from '../database/generated/client.ts';
import { postLedgerEntry } from '../ledger/ledger.ts';

/**
 * Runs at every sign-in, under the account lock. Gives the credits that are outstanding if the address now earns them,
 * and returns what still stands in their way.
 */
export async function settleSignupCredits(
  transaction: Transaction,
  { id: userId, email, emailVerified, signupHold }: Pick<User, 'id' | 'email' | 'emailVerified' | 'signupHold'>,
  credits: number,
): Promise<SignupHold | null> {
  const address = emailVerified ? email : null;
  const cause = `user:${userId}:signup`;
  if (signupHold === null) {
    // Credits given before an address was verified, or before it changed, count against that mailbox too.
    if (address && (await transaction.ledgerEntry.count({ where: { cause } }))) await claim(transaction, address);
    return null;
  }
  if (credits === 0) return signupHold;
  if (!address) return 'email_unverified';
  if (!(await claim(transaction, address))) return 'mailbox_used';
  await postLedgerEntry(transaction, {
    userId,
    kind: 'signup',
    amount: credits,
    cause,
    description: 'Sign-up credits',
  });
  return null;
}

/** Of any number of transactions that claim one mailbox, the primary key lets one through. */
async function claim(transaction: Transaction, address: string): Promise<boolean> {
  const inserted = await transaction.$executeRaw`
    INSERT INTO rewarded_mailboxes (hash) VALUES (mailbox_hash(${address})) ON CONFLICT DO NOTHING`;
  return inserted === 1;
}

import { Injectable } from '@nestjs/common';
import { Database, type Transaction, withAccountLock } from '#platform';
import { SecretCipher } from './secret-cipher.ts';
import { newSecret, rotated, type SigningSecrets } from './signing-secrets.ts';

/** The secret that signs what goes to a job's own `webhook_url`. It is made when it is first needed. */
@Injectable()
export class AccountSecretService {
  constructor(
    private readonly database: Database,
    private readonly cipher: SecretCipher,
  ) {}

  async get(userId: string): Promise<SigningSecrets> {
    const existing = await this.database.client.webhookAccountSecret.findUnique({ where: { userId } });
    return existing ?? withAccountLock(this.database, userId, (transaction) => this.readOrMake(transaction, userId));
  }

  rotate(userId: string, graceSeconds: number): Promise<SigningSecrets> {
    return withAccountLock(this.database, userId, async (transaction) => {
      const data = rotated(this.cipher, await this.readOrMake(transaction, userId), graceSeconds);
      return transaction.webhookAccountSecret.update({ where: { userId }, data });
    });
  }

  private async readOrMake(transaction: Transaction, userId: string): Promise<SigningSecrets> {
    const existing = await transaction.webhookAccountSecret.findUnique({ where: { userId } });
    return (
      existing ?? transaction.webhookAccountSecret.create({ data: { userId, secret: newSecret(this.cipher, userId) } })
    );
  }
}

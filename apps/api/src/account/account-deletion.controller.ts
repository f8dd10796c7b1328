import { Controller } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Database, deleteAccount, type Logger } from '#platform';
import { assertUncapped, type Caller, CurrentCaller } from '../auth/caller.ts';
import { Route } from '../http/route.decorator.ts';
import { InjectLogger } from '../platform.module.ts';

@ApiTags('Account')
@Controller()
export class AccountDeletionController {
  constructor(
    @InjectLogger() private readonly logger: Logger,
    private readonly database: Database,
  ) {}

  @Route('DELETE /v1/me', {
    id: 'deleteAccount',
    access: 'user',
    summary: 'Delete your account',
    description:
      'Removes all files and personal details, refunds unfinished jobs, and ends all keys and sessions. ' +
      'The ledger stays: signing in again gives an empty account with the same balance.',
    answers: { 204: { description: 'The account is deleted.' } },
    errors: ['forbidden'],
  })
  async delete(@CurrentCaller() caller: Caller): Promise<void> {
    assertUncapped(caller, 'delete the account');
    const { userId, requestId } = caller;
    await deleteAccount(this.database, userId);
    this.logger.info({ request_id: requestId, user_id: userId }, 'Account deleted');
  }
}

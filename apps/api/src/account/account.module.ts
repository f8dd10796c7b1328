import { Module } from '@nestjs/common';
import { AccountDeletionController } from './account-deletion.controller.ts';
import { AccountController } from './account.controller.ts';
import { AccountService } from './account.service.ts';

@Module({
  controllers: [AccountController, AccountDeletionController],
  providers: [AccountService],
  exports: [AccountService],
})
export class AccountModule {}

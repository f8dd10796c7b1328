import { Module } from '@nestjs/common';
import { AccountDataController } from './account-data.controller.ts';
import { AccountDeletionController } from './account-deletion.controller.ts';
import { AccountController } from './account.controller.ts';
import { AccountService } from './account.service.ts';
import { LinksController } from './links.controller.ts';

@Module({
  controllers: [AccountController, AccountDataController, AccountDeletionController, LinksController],
  providers: [AccountService],
  exports: [AccountService],
})
export class AccountModule {}

import { Readable } from 'node:stream';
import { Controller, StreamableFile } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { z } from 'zod';
import { StemhouseError } from '#domain';
import { Database } from '#platform';
import { type ApiConfig, InjectConfig } from '../api-config.ts';
import { assertUncapped, type Caller, CurrentCaller } from '../auth/caller.ts';
import { timestamp } from '../http/parameters.ts';
import { Route } from '../http/route.decorator.ts';
import { drawAllowance } from '../rate-limit/allowance.ts';
import { accountData } from './account-data.ts';

const HOUR_SECONDS = 3600;

const accountDataSchema = z
  .looseObject({ exported_at: timestamp(), profile: z.record(z.string(), z.unknown()) })
  .meta({ id: 'AccountData' });

@ApiTags('Account')
@Controller()
export class AccountDataController {
  constructor(
    @InjectConfig() private readonly config: ApiConfig,
    private readonly database: Database,
  ) {}

  @Route('GET /v1/me/data', {
    id: 'downloadAccountData',
    access: 'user',
    summary: "Download all of your account's data",
    description:
      'Your profile, and a list each for the ledger, purchases, sessions, keys, uploads, files, jobs, sample packs, ' +
      'exports, webhooks and their deliveries. It holds no secrets and no audio.',
    answers: { 200: { description: 'One streamed document, as an attachment.', schema: accountDataSchema } },
    errors: ['forbidden'],
  })
  async download(@CurrentCaller() caller: Caller): Promise<StreamableFile> {
    assertUncapped(caller, "download the account's data");
    const { userId } = caller;
    const limit = this.config.DATA_DOWNLOADS_PER_HOUR;
    const { allowed, retryAfterSeconds } = await drawAllowance(this.database, `data:${userId}`, limit, HOUR_SECONDS);
    if (!allowed) {
      const message = `Your data can be downloaded ${limit} times in an hour. Try again in ${Math.ceil(retryAfterSeconds / 60)} min.`;
      throw new StemhouseError('rate_limited', message, { retryAfterSeconds });
    }
    return new StreamableFile(Readable.from(accountData(this.database, userId), { objectMode: false }), {
      type: 'application/json; charset=utf-8',
      disposition: 'attachment; filename="stemhouse-account.json"',
    });
  }
}

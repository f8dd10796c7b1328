import { Injectable } from '@nestjs/common';
import { v7 as uuidV7 } from 'uuid';
import { notFound, StemhouseError } from '#domain';
import {
  Database,
  limitsOf,
  LinkSigner,
  originalKey,
  secondsFromNow,
  type UploadTicket,
  withAccountLock,
} from '#platform';
import { type ApiConfig, InjectConfig } from '../../api-config.ts';
import type { Caller } from '../../auth/caller.ts';
import { isUuid } from '../../http/parameters.ts';
import type { UploadRequest } from './stemsplit.dto.ts';

const LINK_SECONDS = 900;
/** Far longer than the link, so that a PUT that began at the last moment ends before its object is swept. */
const TICKET_SECONDS = 7_200;
const MAX_UNUSED_TICKETS = 100;

/**
 * Uploads in one PUT. No size is announced, so storage cannot be told to refuse a large file. Its size is checked,
 * and it is copied to an asset, when a job asks for it.
 */
@Injectable()
export class UploadTickets {
  constructor(
    @InjectConfig() private readonly config: ApiConfig,
    private readonly database: Database,
    private readonly links: LinkSigner,
  ) {}

  async issue({ userId, plan }: Caller, { filename, contentType }: UploadRequest): Promise<object> {
    const id = uuidV7();
    await withAccountLock(this.database, userId, async (transaction) => {
      if ((await transaction.uploadTicket.count({ where: { userId, assetId: null } })) >= MAX_UNUSED_TICKETS) {
        const message = `You have ${MAX_UNUSED_TICKETS} uploads without a job. Use some, or wait for them to lapse.`;
        throw new StemhouseError('too_many_uploads', message, { retryAfterSeconds: 60 });
      }
      await transaction.uploadTicket.create({
        data: { id, userId, filename, expiresAt: secondsFromNow(TICKET_SECONDS) },
      });
    });
    const { url, expiresAt } = await this.links.signWholeUpload(originalKey(id), LINK_SECONDS);
    const { maxUploadBytes } = limitsOf(plan, this.config);
    return {
      uploadUrl: url,
      uploadKey: id,
      expiresAt: expiresAt.toISOString(),
      contentType: contentType ?? 'application/octet-stream',
      maxFileSizeBytes: maxUploadBytes,
      maxFileSizeMb: Math.floor(maxUploadBytes / 2 ** 20),
    };
  }

  async find(userId: string, uploadKey: string): Promise<UploadTicket> {
    const where = { id: uploadKey, userId, expiresAt: { gt: new Date() } };
    const ticket = isUuid(uploadKey) && (await this.database.client.uploadTicket.findUnique({ where }));
    if (!ticket) throw notFound('uploadKey');
    return ticket;
  }
}

import { Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { v7 as uuidV7 } from 'uuid';
import { notFound, StemhouseError } from '#domain';
import { assertStorageRoom, Database, limitsOf, secondsFromNow, type UploadTicket, withAccountLock } from '#platform';
import { type ApiConfig, InjectConfig } from '../../api-config.ts';
import type { Caller } from '../../auth/caller.ts';
import { isUuid } from '../../http/parameters.ts';
import type { UploadRequest } from './stemsplit.dto.ts';
import { LINK_SECONDS, TICKET_SECONDS, UploadLinks } from './upload-links.service.ts';

const MAX_UNUSED_TICKETS = 100;

/** Uploads in one PUT. The file is copied to an asset when a job asks for it. */
@Injectable()
export class UploadTickets {
  constructor(
    @InjectConfig() private readonly config: ApiConfig,
    private readonly database: Database,
    private readonly links: UploadLinks,
  ) {}

  async issue(
    { userId, plan }: Caller,
    { filename, contentType }: UploadRequest,
    via: FastifyRequest,
  ): Promise<object> {
    const id = uuidV7();
    const { url, linkHash } = this.links.create(id, via);
    const linkExpiresAt = secondsFromNow(LINK_SECONDS);
    await withAccountLock(this.database, userId, async (transaction) => {
      if ((await transaction.uploadTicket.count({ where: { userId, assetId: null } })) >= MAX_UNUSED_TICKETS) {
        const message = `You have ${MAX_UNUSED_TICKETS} uploads without a job. Use some, or wait for them to lapse.`;
        throw new StemhouseError('too_many_uploads', message, { retryAfterSeconds: 60 });
      }
      await assertStorageRoom(transaction, { userId, sizeBytes: 0 }, this.config);
      await transaction.uploadTicket.create({
        data: { id, userId, filename, linkHash, expiresAt: secondsFromNow(TICKET_SECONDS) },
      });
    });
    const { maxUploadBytes } = limitsOf(plan, this.config);
    return {
      uploadUrl: url,
      uploadKey: id,
      expiresAt: linkExpiresAt.toISOString(),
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

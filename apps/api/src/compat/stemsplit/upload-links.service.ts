import { hash, randomBytes } from 'node:crypto';
import { addAbortSignal, PassThrough, Readable } from 'node:stream';
import { Injectable } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { StemhouseError } from '#domain';
import { assertStorageRoom, Database, ObjectStorage, originalKey, purgeTicketFile, withAccountLock } from '#platform';
import { type ApiConfig, InjectConfig } from '../../api-config.ts';
import { requestEndSignal } from '../../http/request-end.ts';
import { Transfer } from '../../separate/transfer.ts';
import { assertSizeAllowed } from '../../uploads/upload-limits.ts';
import { RelaySlots } from '../relay-slots.service.ts';
import { STEMSPLIT_PATH } from './stemsplit-errors.ts';

export const LINK_SECONDS = 900;
/** Far longer than the link, so that a PUT that began at the last moment ends before its object is swept. */
export const TICKET_SECONDS = 7_200;

const deadLink = (): StemhouseError =>
  new StemhouseError('forbidden', 'This upload link is wrong, has expired or has been used for a job.');

/**
 * Takes a ticket's one PUT. Its size is first known from that request, too late to sign it into a link to storage, and
 * the clients follow no redirect. So the link leads here, and the bytes are passed on once their number is allowed.
 */
@Injectable()
export class UploadLinks {
  constructor(
    @InjectConfig() private readonly config: ApiConfig,
    private readonly database: Database,
    private readonly storage: ObjectStorage,
    private readonly slots: RelaySlots,
  ) {}

  /** The secret is in the query, which is never logged. */
  create(ticketId: string, { hostname, port }: FastifyRequest): { url: string; linkHash: string } {
    const token = randomBytes(24).toString('base64url');
    const url = new URL(`${this.config.PUBLIC_URL}${STEMSPLIT_PATH}/upload/${ticketId}?token=${token}`);
    // A client that came by another port of the public host may not reach the usual one.
    if (hostname === url.hostname && port) url.port = String(port);
    return { url: url.href, linkHash: hash('sha256', token) };
  }

  async receive(id: string, token: string, reply: FastifyReply): Promise<void> {
    const live = { id, linkHash: hash('sha256', token), assetId: null };
    const ticket = await this.database.client.uploadTicket.findUnique({ where: live, include: { user: true } });
    const secondsLeft = ((ticket?.expiresAt.getTime() ?? 0) - Date.now()) / 1000;
    if (!ticket || ticket.user.suspendedAt || secondsLeft < TICKET_SECONDS - LINK_SECONDS) throw deadLink();
    const { id: userId, plan } = ticket.user;
    const request = reply.request.raw;
    const sizeBytes = Number(request.headers['content-length']);
    if (!Number.isInteger(sizeBytes)) throw new StemhouseError('invalid_request', 'Send a Content-Length.');
    // An empty file is refused with its job, where clients expect that.
    if (sizeBytes > 0) assertSizeAllowed(sizeBytes, plan, this.config);

    await withAccountLock(this.database, userId, async (transaction) => {
      await assertStorageRoom(transaction, { userId, sizeBytes, replaces: id }, this.config);
      // Of several PUTs any may be the one that stays, so the largest counts.
      await transaction.uploadTicket.updateMany({ where: { id, sizeBytes: { lt: sizeBytes } }, data: { sizeBytes } });
    });

    const rules = {
      assertSize: () => undefined,
      minBytesPerSecond: this.config.SEPARATE_MIN_BYTES_PER_SECOND,
      longestSeconds: secondsLeft,
    };
    try {
      await new Transfer(requestEndSignal(reply), rules).during(async (transfer) => {
        this.slots.hold({ userId, plan }, transfer);
        // Destroying the request itself would take its connection, and with it the answer.
        const bytes = addAbortSignal(transfer.signal, request.pipe(new PassThrough())).on('error', () => undefined);
        await this.storage.put(originalKey(id), Readable.from(transfer.meter(bytes)), sizeBytes);
      });
    } finally {
      request.unpipe();
      await withAccountLock(this.database, userId, async (transaction) => {
        // The ticket was used or removed meanwhile, and its purge may have run before these bytes arrived.
        if ((await transaction.uploadTicket.count({ where: live })) === 0) await purgeTicketFile(transaction, id);
      });
    }
  }
}

import { hash } from 'node:crypto';
import { addAbortSignal, Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { Injectable } from '@nestjs/common';
import { LEAN_UPLOAD, ObjectStorage, originalKey, storableText } from '#platform';
import { type ApiConfig, InjectConfig } from '../api-config.ts';
import { OutgoingHttp } from '../outgoing/outgoing-http.ts';
import { openSource, type SourceDownload } from './source-download.ts';
import { type SlotOwner, TransferSlots } from './transfer-slots.ts';
import type { Transfer } from './transfer.ts';

/** An object that is in the bucket already comes as a stream, so whoever can write to it cannot change what was priced. */
export type AudioSource = { filename?: string | undefined } & (
  { kind: 'stream'; bytes: Readable } | { kind: 'url'; url: string }
);

export interface ReceivedAudio {
  filename: string;
  sizeBytes: number;
  /** Equal for the same source given again. */
  fingerprint: string;
}

const DEFAULT_FILENAME = 'audio';
const MAX_FILENAME_LENGTH = 1024;
/** A transfer is ended through its bytes. Aborting the upload itself would not wait for the parts in flight. */
const NEVER = new AbortController().signal;

const fingerprintOf = (source: AudioSource, transfer: Transfer): string =>
  source.kind === 'stream' ? transfer.digest() : hash('sha256', source.url);

/** Moves a source's bytes into the bucket, one part at a time. */
@Injectable()
export class AudioReceiver {
  private readonly slots: TransferSlots;

  constructor(
    @InjectConfig() private readonly config: ApiConfig,
    private readonly storage: ObjectStorage,
    private readonly outgoing: OutgoingHttp,
  ) {
    this.slots = new TransferSlots(config.SEPARATE_MAX_TRANSFERS);
  }

  async store(owner: SlotOwner, source: AudioSource, transfer: Transfer, assetId: string): Promise<ReceivedAudio> {
    this.slots.hold(owner, transfer);
    const opened = await this.open(source, transfer.signal);
    if (opened.sizeBytes !== undefined) transfer.rules.assertSize(opened.sizeBytes);
    const body = Readable.from(transfer.meter(opened.bytes));
    await this.storage.upload(originalKey(assetId), body, 'application/octet-stream', NEVER, LEAN_UPLOAD);
    const filename = (source.filename ?? opened.filename ?? DEFAULT_FILENAME).slice(-MAX_FILENAME_LENGTH);
    return {
      filename: storableText(filename),
      sizeBytes: transfer.sizeBytes,
      fingerprint: fingerprintOf(source, transfer),
    };
  }

  /** For a repeated request. Nothing is stored, and nothing is fetched. */
  async fingerprint(source: AudioSource, transfer: Transfer): Promise<string> {
    if (source.kind === 'stream') {
      await finished(Readable.from(transfer.meter(addAbortSignal(transfer.signal, source.bytes))).resume());
    }
    return fingerprintOf(source, transfer);
  }

  private async open(source: AudioSource, signal: AbortSignal): Promise<SourceDownload> {
    if (source.kind === 'stream') return { bytes: addAbortSignal(signal, source.bytes) };
    return openSource(this.outgoing, source.url, this.config.SEPARATE_SOURCE_SECONDS, signal);
  }
}

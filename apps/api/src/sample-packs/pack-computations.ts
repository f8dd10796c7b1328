// These run in a thread. What is large comes and goes as text or bytes, so the event loop never walks it.
import { hash } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import {
  type DrumAnalysis,
  type DrumEdit,
  type DrumExportOptions,
  explainHit,
  notFound,
  type PackSummary,
  replayAndSuggest,
  replayEdits,
  replayWithinLimits,
  reviewQueue,
  StemhouseError,
  summarizePack,
} from '#domain';
import type { StoredPackLog } from '#platform';
import { parseInput } from '../http/parse-input.ts';
import { type AppendEditsDto, appendEditsSchema } from './append-edits.dto.ts';
import type { ExplanationDto, KitDto } from './pack-review.dto.ts';

export interface CheckedEdits {
  /** The revision after the last of them. */
  revision: number;
  /** Undefined if the log has them already. */
  addition?: { base: number; editsJson: string; summary: PackSummary };
}

const utf8 = new TextEncoder();

const textOf = (pieces: Uint8Array[]): string => Buffer.concat(pieces).toString();
const analysisOf = (log: StoredPackLog): DrumAnalysis => JSON.parse(textOf(log.analysis)) as DrumAnalysis;
const editsOf = (log: StoredPackLog): DrumEdit[] => JSON.parse(textOf(log.edits)) as DrumEdit[];

function assertCurrent({ revision }: StoredPackLog, expected: number): void {
  if (expected === revision) return;
  throw new StemhouseError('edit_conflict', `The pack has changed, and is now at revision ${revision}.`);
}

function readRequest(body: Uint8Array | undefined): AppendEditsDto {
  let value: unknown;
  try {
    value = JSON.parse(new TextDecoder().decode(body) || '{}');
  } catch {
    throw new StemhouseError('invalid_request', 'The body is not valid JSON.');
  }
  return parseInput(appendEditsSchema, value);
}

export function checkEdits({ log, body }: { log: StoredPackLog; body: Uint8Array | undefined }): CheckedEdits {
  const { base_revision: base, edits } = readRequest(body);
  const [stored, editsJson, revision] = [editsOf(log), JSON.stringify(edits), base + edits.length];
  const start = stored.length - (log.revision - base);
  // Through JSON, as the stored ones went: that turns -0 into 0.
  if (start >= 0 && isDeepStrictEqual(stored.slice(start, start + edits.length), JSON.parse(editsJson))) {
    return { revision };
  }
  assertCurrent(log, base);
  const summary = summarizePack(replayWithinLimits(analysisOf(log), [...stored, ...edits]));
  return { revision, addition: { base, editsJson, summary } };
}

export function logJson({ log }: { log: StoredPackLog }): Uint8Array<ArrayBuffer> {
  return utf8.encode(`{"revision":${log.revision},"analysis":${textOf(log.analysis)},"edits":${textOf(log.edits)}}`);
}

export function kitJson({ log }: { log: StoredPackLog }): Uint8Array<ArrayBuffer> {
  const { pack, suggestions } = replayAndSuggest(analysisOf(log), editsOf(log));
  const queue = reviewQueue(pack).map(({ id }) => id);
  const kit: KitDto = { revision: log.revision, ...pack, review_queue: queue, suggestions };
  return utf8.encode(JSON.stringify(kit));
}

export function explain({ log, hitId }: { log: StoredPackLog; hitId: string | undefined }): ExplanationDto {
  const pack = replayEdits(analysisOf(log), editsOf(log));
  const hit = hitId ?? reviewQueue(pack)[0]?.id;
  if (hit === undefined) throw new StemhouseError('invalid_state', 'The review queue is empty. Name a hit.');
  const explanation = explainHit(pack, hit);
  if (!explanation) throw notFound('hit');
  return { hit, ...explanation };
}

export function snapshot(order: { log: StoredPackLog; expected: number | undefined; options: DrumExportOptions }): {
  revision: number;
  json: Uint8Array<ArrayBuffer>;
  fingerprint: string;
} {
  const { log, expected = log.revision, options } = order;
  assertCurrent(log, expected);
  const pack = replayEdits(analysisOf(log), editsOf(log));
  // Whether a redo is possible changes no file, so an undo finds the export from before the edit.
  const fingerprint = hash('sha256', JSON.stringify([{ ...pack, can_redo: false }, options]));
  return { revision: log.revision, json: utf8.encode(JSON.stringify(pack)), fingerprint };
}

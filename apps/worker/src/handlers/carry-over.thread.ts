// Carrying a full log over can take seconds, in which the worker's other tasks and its leases must go on.
import { parentPort, workerData } from 'node:worker_threads';
import {
  carryOverEdits,
  type DrumAnalysis,
  type DrumEdit,
  type PackSummary,
  replayEdits,
  summarizePack,
} from '#domain';
import type { StoredPackLog } from '#platform';

export interface CarryOverOrder {
  earlier: StoredPackLog;
  found: DrumAnalysis;
}

export interface CarriedReview {
  analysis: DrumAnalysis;
  editsJson: string;
  droppedEdits: number;
  summary: PackSummary;
}

const { earlier, found } = workerData as CarryOverOrder;
const { analysis, edits, dropped } = carryOverEdits(
  JSON.parse(Buffer.concat(earlier.analysis).toString()) as DrumAnalysis,
  JSON.parse(Buffer.concat(earlier.edits).toString()) as DrumEdit[],
  found,
);
parentPort?.postMessage({
  analysis,
  editsJson: JSON.stringify(edits),
  droppedEdits: dropped.length,
  summary: summarizePack(replayEdits(analysis, edits)),
} satisfies CarriedReview);

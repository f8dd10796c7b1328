import type { TaskKind } from '#domain';
import type { Transaction } from '../database/database.ts';
import { failExport, markExportProcessing, markExportQueued } from '../exports/export-transitions.ts';
import { failJob, markJobProcessing, markJobQueued } from '../jobs/job-transitions.ts';
import { rejectAsset } from '../media/asset-transitions.ts';
import { failAnalysis, markAnalysisProcessing, markAnalysisQueued } from '../sample-packs/pack-analyses.ts';
import { failPackExport, markPackExportProcessing, markPackExportQueued } from '../sample-packs/pack-exports.ts';
import type { TaskFailure } from './task-queue.ts';

/** How a task's progress shows on the thing it works on. Each step shares the transaction that moves the task. */
interface TaskLifecycle {
  started?: (transaction: Transaction, id: string) => Promise<unknown>;
  requeued?: (transaction: Transaction, id: string) => Promise<unknown>;
  failed: (transaction: Transaction, id: string, failure: TaskFailure) => Promise<unknown>;
}

export const TASK_LIFECYCLES: Record<TaskKind, TaskLifecycle> = {
  separation: { started: markJobProcessing, requeued: markJobQueued, failed: failJob },
  probe: { failed: rejectAsset },
  pack_analysis: { started: markAnalysisProcessing, requeued: markAnalysisQueued, failed: failAnalysis },
  pack_export: { started: markPackExportProcessing, requeued: markPackExportQueued, failed: failPackExport },
  export: { started: markExportProcessing, requeued: markExportQueued, failed: failExport },
  mix: {
    started: (transaction, id) => transaction.mix.update({ where: { id }, data: { status: 'processing' } }),
    requeued: (transaction, id) => transaction.mix.update({ where: { id }, data: { status: 'queued' } }),
    failed: (transaction, id, { code, message }) =>
      transaction.mix.update({ where: { id }, data: { status: 'failed', errorCode: code, errorMessage: message } }),
  },
};

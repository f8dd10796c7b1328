import type { ErrorCode, SeparationOptions, SeparationPlan, Suggestion } from '#domain';
import type { Provider } from '../inference/lane-messages.ts';
import type { GrowingPreview, SeparationResult, WarmUpResult } from './separation-types.ts';

export interface EngineSettings {
  provider: Provider;
  threads: number;
  cacheDirectory: string;
  modelDirectory: string;
}

export interface EngineJob {
  inputPath: string;
  scratchFolder: string;
  options: SeparationOptions;
  plan: SeparationPlan | undefined;
  previews: boolean;
  maxDurationSeconds: number;
  /** The other job rests while this one runs. */
  overtakes: boolean;
}

/** The engine does one task at a time, and beside it one job that overtakes. It answers each with `done` or `failed`. */
export type EngineTask = { type: 'warm-up' } | { type: 'separate'; job: EngineJob };
export type ToEngine = (EngineTask | { type: 'abort' }) & { id: number };
export type FromEngine = EngineReport & { id: number };

export type EngineReport =
  | { type: 'progress'; fraction: number }
  | { type: 'previews'; growing: GrowingPreview[] }
  /** Says only that the task is not stuck. */
  | { type: 'pulse' }
  | { type: 'done'; result: SeparationResult | WarmUpResult }
  | { type: 'failed'; code: ErrorCode; message: string; detail: string; suggestions?: Suggestion[] };

import type { SeparationOptions } from '#audio/separation';

export interface BackendRequest {
  inputPath: string;
  /** The folder for this input's stems, each named by `outputFileName`. It may not exist yet. */
  destination: string;
  options: SeparationOptions;
  onProgress: (fraction: number) => void;
  signal: AbortSignal;
}

/** What `--json` prints for an input that succeeded, after `input`. */
export interface BackendResult {
  /** Each stem's path. */
  stems: Record<string, string>;
  bpm: number | null;
  key: string | null;
  duration_seconds: number;
  gain: number;
  warnings: string[];
  sample_rate?: number;
  channels?: number;
  model?: string;
  provider?: string;
  timings?: Record<string, number>;
  job_id?: string;
  credits?: number;
}

/** Where the work is done. A failed or aborted call leaves no file behind; an error's `code` is printed if it has one. */
export interface SeparationBackend {
  separate(request: BackendRequest): Promise<BackendResult>;
  close(): Promise<void>;
}

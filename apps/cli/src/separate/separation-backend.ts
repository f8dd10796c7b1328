import { type SeparationOptions, STEM_FILE, withoutExtension } from '#audio/separation';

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
  /** With `--video`, the path of each stem's video. */
  videos?: Record<string, string>;
  stem_file?: string;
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

/** Sorts paths that go by such as `vocals`, `vocals.mp4` and `stem.mp4`. */
export function deliveredFiles(
  paths: [name: string, path: string][],
): Pick<BackendResult, 'stems' | 'videos' | 'stem_file'> {
  const { [STEM_FILE]: stemFile, ...others } = Object.fromEntries(paths);
  const { stems = [], videos } = Object.groupBy(Object.entries(others), ([name]) =>
    name.endsWith('.mp4') ? 'videos' : 'stems',
  );
  return {
    stems: Object.fromEntries(stems),
    ...(videos && { videos: Object.fromEntries(videos.map(([name, path]) => [withoutExtension(name), path])) }),
    ...(stemFile && { stem_file: stemFile }),
  };
}

export function pathsOf({ stems, videos = {}, stem_file }: BackendResult): string[] {
  return [...Object.values(stems), ...Object.values(videos), ...(stem_file ? [stem_file] : [])];
}

/** Where the work is done. A failed or aborted call leaves no file behind; an error's `code` is printed if it has one. */
export interface SeparationBackend {
  separate(request: BackendRequest): Promise<BackendResult>;
  /** Every stem that one of its models has of its own. */
  ownStems(): Promise<string[]>;
  close(): Promise<void>;
}

export const PLANS = ['free', 'paid'] as const;

export type Plan = (typeof PLANS)[number];

export interface PlanLimits {
  maxUploadBytes: number;
  maxDurationSeconds: number;
  maxStorageBytes: number;
  maxUnfinishedJobs: number;
}

/** One for each way in which a job can end. */
export const JOB_EVENTS = ['job.completed', 'job.failed', 'job.cancelled'] as const;
export const TEST_EVENT = 'webhook.test';
export const WEBHOOK_EVENTS = [...JOB_EVENTS, TEST_EVENT] as const;

export type JobEvent = (typeof JOB_EVENTS)[number];
export type WebhookEvent = (typeof WEBHOOK_EVENTS)[number];

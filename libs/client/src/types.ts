import type { components, operations, paths } from './generated/schema.ts';

export type { components, operations, paths };

export type Schemas = components['schemas'];
export type Asset = Schemas['Asset'];
export type Job = Schemas['Job'];
export type JobSummary = Schemas['JobSummary'];
export type Preview = Schemas['Preview'];
export type Upload = Schemas['Upload'];

export type JobRequest = operations['createJob']['requestBody']['content']['application/json'];
export type JobConfig = NonNullable<JobRequest['config']>;

import type { Model, Separation } from './index.ts';

export interface HostSettings {
  provider: 'cpu' | 'cuda' | 'auto';
  threads: number | undefined;
}

export type Call =
  | { method: 'separate'; input: string; out: string; config: unknown }
  | { method: 'models' }
  | { method: 'pull'; name: string };

export interface Results {
  separate: Separation;
  models: Model[];
  pull: Model;
}

export type Report =
  | { type: 'progress'; fraction: number }
  | { type: 'done'; result: Results[keyof Results] }
  | { type: 'failed'; code: string; message: string; detail?: string | undefined };

export type ToHost = (Call | { method: 'abort' }) & { id: number };
export type FromHost = Report & { id: number };

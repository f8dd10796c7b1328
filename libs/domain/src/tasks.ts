import { z } from 'zod';

export const QUEUE_NAMES = ['separation', 'media'] as const;

export type QueueName = (typeof QUEUE_NAMES)[number];

export const QUEUE_OF_TASK = {
  separation: 'separation',
  probe: 'media',
  mix: 'media',
  pack_analysis: 'media',
  pack_export: 'media',
  export: 'media',
} as const satisfies Record<string, QueueName>;

export type TaskKind = keyof typeof QUEUE_OF_TASK;

/** Tasks wait only behind others of their own lane. */
export const LANE_OF_TASK = {
  separation: 'separation',
  probe: 'probe',
  mix: 'mix',
  pack_analysis: 'long',
  pack_export: 'long',
  export: 'long',
} as const satisfies Record<TaskKind, string>;

export type Lane = (typeof LANE_OF_TASK)[TaskKind];

/** Long tasks come first, since the others have slots of their own once a worker is full. */
export const LANES_OF_QUEUE: Record<QueueName, Lane[]> = {
  separation: ['separation'],
  media: ['long', 'probe', 'mix'],
};

/** Wakes one worker, which then asks Postgres whose turn it is. The id only records why the message was sent. */
const wakeMessageSchema = z.object({ task_id: z.uuid() });

export type WakeMessage = z.infer<typeof wakeMessageSchema>;

/** Undefined for a message that is not ours. */
export function parseWakeMessage(body: string): WakeMessage | undefined {
  try {
    return wakeMessageSchema.parse(JSON.parse(body));
  } catch {
    return undefined;
  }
}

/** Doubles with each failure, up to a ceiling. */
export function backoffSeconds(failures: number, firstSeconds: number, ceilingSeconds: number): number {
  return Math.min(firstSeconds * 2 ** (failures - 1), ceilingSeconds);
}

import { type Lease, PAID_IN_A_ROW, type TaskChoice } from '#platform';

/** Which tasks may run beside a worker's ordinary slots. */
export interface SlotRule {
  name: string;
  pollMs: number;
  /** Leaves a task that long to an idle worker. */
  readyForSeconds: number;
  /** What may start beside these, if anything. */
  choose: (running: Lease[]) => TaskChoice | undefined;
}

/** Free plans can fill all but one. */
const PROMPT_SLOTS = 3;
const PROMPT_POLL_MS = { probe: 40, mix: 200 };
/** Free jobs that have not been kept waiting lately can be for this long at a stretch. */
const OVERTAKING_BURST_MS = 60_000;

/** Upload checks or mixes, one for each user. */
export function promptRule(lane: keyof typeof PROMPT_POLL_MS): SlotRule {
  return {
    name: lane,
    pollMs: PROMPT_POLL_MS[lane],
    readyForSeconds: 0,
    choose(running) {
      if (running.length >= PROMPT_SLOTS) return undefined;
      const free = running.filter(({ paid }) => !paid).length;
      return { lanes: [lane], onePerUser: true, paidOnly: free >= PROMPT_SLOTS - 1 };
    },
  };
}

/** One short paid separation, to which a free plan's gives way. The free one keeps the share of time that its line has of turns. */
export function overtakingRule(
  longestSeconds: number,
  current: () => Pick<Lease, 'paid'> | undefined,
  now = () => performance.now(),
): SlotRule {
  let creditMs = OVERTAKING_BURST_MS;
  let lookedAt = now();
  return {
    name: 'overtaking',
    pollMs: 50,
    readyForSeconds: 0.05,
    choose(running) {
      const elapsedMs = now() - lookedAt;
      lookedAt += elapsedMs;
      const isOvertaking = running.length > 0;
      creditMs = Math.min(OVERTAKING_BURST_MS, creditMs + (isOvertaking ? -elapsedMs : PAID_IN_A_ROW * elapsedMs));
      if (isOvertaking || creditMs <= 0 || current()?.paid !== false) return undefined;
      return { lanes: ['separation'], paidOnly: true, longestSeconds };
    },
  };
}

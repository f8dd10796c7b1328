import type { DrumHit } from '#domain';

type Accent = Pick<DrumHit, 'time' | 'velocity'>;
type Stroke = Accent & Pick<DrumHit, 'label'>;

/** A tempo from onset strength is good to about this share. */
const TEMPO_DOUBT = 0.004;
/** Hits line up with a grid over this long even when nobody played to a click. */
const STEADY_SECONDS = 30;
/** How many beats on either side tell where the grid lies at a hit. */
const LOCAL_BEATS = 6;
/** Against a perfect fit. Below it, the hits are not on this grid and say nothing of where it lies. */
const LEAST_FIT = 0.25;
/** A short loop has a tempo if it has this many onsets, each within this share of a step from a grid. */
const LOOP = { leastOnsets: 6, slip: 0.15, slowestBpm: 80 };
/** Most gaps between firm snares are within `slip` of the backbeat's. Nobody counts faster than `fastestBpm`. */
const BACKBEAT = { leastVelocity: 90, slip: 0.1, leastShare: 0.6, fastestBpm: 200 };

const gapsOf = (times: number[]): number[] => times.slice(1).map((time, index) => time - times[index]!);

/** The sum of the hits as unit vectors, each turned by its place in a step, and of their weights. */
function resultant(hits: readonly Accent[], stepSeconds: number): { x: number; y: number; weight: number } {
  const sum = { x: 0, y: 0, weight: 0 };
  for (const { time, velocity } of hits) {
    const angle = (2 * Math.PI * time) / stepSeconds;
    sum.x += velocity * Math.cos(angle);
    sum.y += velocity * Math.sin(angle);
    sum.weight += velocity;
  }
  return sum;
}

/** The tempo near `bpm`, to a hundredth, whose sixteenths or triplets the hits fit best. */
function refineTempo(bpm: number, hits: readonly Accent[]): number {
  const stretches = [...Map.groupBy(hits.slice(0, 2000), ({ time }) => Math.floor(time / STEADY_SECONDS)).values()];
  let best = { bpm, fit: 0 };
  for (
    let hundredths = Math.round(100 * bpm * (1 - TEMPO_DOUBT));
    hundredths <= 100 * bpm * (1 + TEMPO_DOUBT);
    hundredths++
  ) {
    let fit = 0;
    for (const stretch of stretches) {
      for (const division of [3, 4]) {
        const { x, y } = resultant(stretch, 6000 / hundredths / division);
        fit += x * x + y * y;
      }
    }
    if (fit > best.fit) best = { bpm: hundredths / 100, fit };
  }
  return best.bpm;
}

/** For a bar or two, which is too short to show a period. The shortest gap is taken for a step of the grid. */
function loopTempo(hits: readonly Accent[]): number | null {
  const times = [...new Set(hits.map(({ time }) => time))];
  if (times.length < LOOP.leastOnsets) return null;
  const gaps = gapsOf(times);
  const shortest = gaps.reduce((least, gap) => Math.min(least, gap));
  const step = (times.at(-1)! - times[0]!) / gaps.reduce((steps, gap) => steps + Math.round(gap / shortest), 0);
  if (gaps.some((gap) => Math.abs(gap / step - Math.round(gap / step)) > LOOP.slip)) return null;
  return 60 / step / 2 ** Math.floor(Math.log2(60 / step / LOOP.slowestBpm));
}

/** A backbeat falls on every second beat. Where it seems to fall on each, the beat is twice as fast. */
function countedByBackbeat(bpm: number, hits: readonly Stroke[]): number {
  const snares = hits.filter(({ label, velocity }) => label === 'snare' && velocity >= BACKBEAT.leastVelocity);
  const gaps = gapsOf(snares.map(({ time }) => time));
  const everyBeat = gaps.filter((gap) => Math.abs((gap * bpm) / 60 - 1) < BACKBEAT.slip);
  return everyBeat.length > BACKBEAT.leastShare * gaps.length && 2 * bpm <= BACKBEAT.fastestBpm ? 2 * bpm : bpm;
}

/** The tempo of the hits. `pulse` is the one that their sound repeats at, if it does. */
export function drumTempo(pulse: number | null, hits: readonly Stroke[]): number | null {
  const rough = pulse ?? loopTempo(hits);
  return rough === null ? null : refineTempo(countedByBackbeat(rough, hits), hits);
}

/**
 * The step of the grid that each hit belongs on. The hits' own grid need not start at zero or keep a steady tempo, so
 * its offset is followed through the recording, and hits a step apart stay a step apart. They are in order of time.
 */
export function gridSteps(hits: readonly Accent[], bpm: number, stepsPerBeat: number): number[] {
  const stepSeconds = 60 / bpm / stepsPerBeat;
  const reachSeconds = (LOCAL_BEATS * 60) / bpm;
  let [from, to, offset] = [0, 0, 0];
  const steps = hits.map(({ time }) => {
    while (hits[from]!.time < time - reachSeconds) from++;
    while (to < hits.length && hits[to]!.time <= time + reachSeconds) to++;
    const { x, y, weight } = resultant(hits.slice(from, to), stepSeconds);
    const turn = Math.atan2(y, x) / (2 * Math.PI) - offset;
    if (Math.hypot(x, y) > LEAST_FIT * weight) offset += turn - Math.round(turn);
    return Math.round(time / stepSeconds - offset);
  });
  return steps.map((step) => Math.max(0, step));
}

interface Accent {
  time: number;
  velocity: number;
}

/** A tempo from onset strength is good to about this share. */
const TEMPO_DOUBT = 0.004;
/** Hits line up with a grid over this long even when nobody played to a click. */
const STEADY_SECONDS = 30;
/** How many beats on either side tell where the grid lies at a hit. */
const LOCAL_BEATS = 6;
/** Against a perfect fit. Below it, the hits are not on this grid and say nothing of where it lies. */
const LEAST_FIT = 0.25;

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
export function refineTempo(bpm: number, hits: readonly Accent[]): number {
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

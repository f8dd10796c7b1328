export interface Stretch {
  start: number;
  end: number;
}

export const SHORTEST_SECONDS = 0.5;

const clamp = (value: number, min: number, max: number): number => Math.max(min, Math.min(value, max));
const toHundredth = (seconds: number): number => Math.round(seconds * 100) / 100;

/** Moves one edge, as far as the other and the ends of the audio allow. */
export function moveEdge(stretch: Stretch, edge: keyof Stretch, seconds: number, duration: number): Stretch {
  return edge === 'start'
    ? { ...stretch, start: toHundredth(clamp(seconds, 0, stretch.end - SHORTEST_SECONDS)) }
    : { ...stretch, end: Math.min(toHundredth(Math.max(seconds, stretch.start + SHORTEST_SECONDS)), duration) };
}

export function stretchBetween(one: number, other: number, duration: number): Stretch {
  const started = moveEdge({ start: 0, end: duration }, 'start', Math.min(one, other), duration);
  return moveEdge(started, 'end', Math.max(one, other), duration);
}

/** Keeps its length, and so its price. */
export function slideTo({ start, end }: Stretch, seconds: number, duration: number): Stretch {
  const length = toHundredth(end - start);
  const moved = clamp(toHundredth(seconds), 0, Math.floor((duration - length) * 100) / 100);
  return { start: moved, end: toHundredth(moved + length) };
}

/** Where the most is going on, which is the hardest test of a separation. */
export function loudestStretch(levels: readonly number[], length: number, duration: number): Stretch {
  const span = Math.ceil((levels.length * length) / duration);
  const sums = levels.map((_, at) => levels.slice(at, at + span).reduce((sum, level) => sum + level, 0));
  const share = levels.length > 0 ? sums.indexOf(Math.max(...sums)) / levels.length : 1 / 3;
  return slideTo({ start: 0, end: length }, Math.floor(share * duration), duration);
}

/** Reads `83.5` or `1:23.5`, with a decimal comma too. */
export function parseTime(text: string): number | undefined {
  const time = text.trim().replace(',', '.');
  if (!/^(\d+:){0,2}\d+(\.\d*)?$/.test(time)) return undefined;
  return time.split(':').reduce((seconds, part) => seconds * 60 + Number(part), 0);
}

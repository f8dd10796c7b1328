// The networks hear each candidate against the rest of its recording. Where that is only noise, one sound or part of a
// kit, they have little to go by. These checks hold their verdicts to what is true of any drum.
import { DRUM_LABELS, type DrumLabel } from '#domain';
import { BAND_HERTZ, DRUM_RATE, FRAME_REACH, LOW_BANDS, toDecibels, toPower } from './band-spectrogram.ts';
import { ANY_HIT } from './context-features.ts';
import { addedLevel, levelAt, peakLevel, percentile, spread } from './hit-features.ts';
import { type Candidate, SLICE } from './onset-finder.ts';

interface Verdict {
  candidate: Candidate;
  logits: Float32Array;
}

/** More than steady noise flickers by: in all, where a rumble wanders most, and in the median high band. */
const STANDS_OUT_DB = { whole: 12, high: 6 };
/** Squashed under a wash of cymbals, no hit may stand out. But noise passes for one only every few seconds. */
const BUSY = { hits: 3, hitsPerSecond: 1 };
/** A band this far below the whole holds only the window's leakage. */
const LEAKAGE_DB = -60;
/** Any sound that is already there seems to be struck when the file starts. */
const START_SECONDS = FRAME_REACH.to / DRUM_RATE;
/** A tenth of a second on, no note has fallen this far. */
const CLICK = { fallDb: 50, logit: 2 };
/** A kick has far more of its power down here. White noise has less. */
const BASS = { hertz: 150, leastShareDb: -12 };
const SHORTEST_SNARE_SECONDS = 0.12;
/** Toms that make up this share of a beat, with next to no kick beside them, are its kick. */
const LOW_DRUM = { leastHits: 4, leastShare: 0.2, kicksPerTom: 0.25 };
const MAX_COMPARED = 300;

const totalOf = (levels: number[]): number => toDecibels(levels.reduce((sum, level) => sum + toPower(level), 0));

const struck = (verdicts: Verdict[], ...labels: DrumLabel[]): Verdict[] =>
  verdicts.filter(({ logits }) => {
    const least = Math.min(0, Math.max(...logits.subarray(0, ANY_HIT)));
    return logits[ANY_HIT]! > 0 && labels.some((label) => logits[DRUM_LABELS.indexOf(label)]! >= least);
  });

function rename({ logits }: Verdict, from: DrumLabel, to: DrumLabel): void {
  const [source, target] = [DRUM_LABELS.indexOf(from), DRUM_LABELS.indexOf(to)];
  logits[target] = Math.max(logits[source]!, logits[target]!);
  logits[source] = -Infinity;
}

/** Above what was there before and what stays. It is read just after the attack, clear of the click of a file's start. */
function standsOut({ candidate }: Verdict): boolean {
  const levels = BAND_HERTZ.map((_, band) =>
    levelAt(candidate, band < LOW_BANDS ? SLICE.early : SLICE.attack + 1, band),
  );
  const whole = totalOf(levels);
  const around = levels.map((_, band) =>
    Math.max(levelAt(candidate, SLICE.before, band), levelAt(candidate, SLICE.sustain, band), whole + LEAKAGE_DB),
  );
  const highs = levels.map((level, band) => level - around[band]!).slice(LOW_BANDS);
  return whole - totalOf(around) > STANDS_OUT_DB.whole || percentile(highs, 0.5) > STANDS_OUT_DB.high;
}

function dropSteadySound(verdicts: Verdict[]): void {
  const heard = struck(verdicts, ...DRUM_LABELS).filter(({ candidate }) => candidate.time >= START_SECONDS);
  const seconds = verdicts.at(-1)?.candidate.time ?? 0;
  const hasStrokes = heard.length >= Math.max(BUSY.hits, BUSY.hitsPerSecond * seconds) || verdicts.some(standsOut);
  for (const verdict of verdicts) {
    if (!hasStrokes || (verdict.candidate.time < START_SECONDS && !standsOut(verdict)))
      verdict.logits[ANY_HIT] = -Infinity;
  }
}

function hearLoneClicks(verdicts: Verdict[]): void {
  if (verdicts.some(({ logits }) => logits[ANY_HIT]! > 0)) return;
  for (const { candidate, logits } of verdicts) {
    const peak = totalOf(BAND_HERTZ.map((_, band) => peakLevel(candidate, band)));
    const late = totalOf(BAND_HERTZ.map((_, band) => levelAt(candidate, SLICE.late, band)));
    if (peak - late > CLICK.fallDb) logits[ANY_HIT] = CLICK.logit;
  }
}

function renameKicksWithoutBass(verdicts: Verdict[]): void {
  const kicks = struck(verdicts, 'kick');
  const shares = spread(kicks, MAX_COMPARED).map(({ candidate }) => {
    const added = BAND_HERTZ.map((_, band) => addedLevel(candidate, band));
    return totalOf(added.filter((_, band) => BAND_HERTZ[band]! < BASS.hertz)) - totalOf(added);
  });
  if (shares.length === 0 || percentile(shares, 0.75) >= BASS.leastShareDb) return;
  for (const kick of kicks)
    rename(kick, 'kick', kick.candidate.ringSeconds < SHORTEST_SNARE_SECONDS ? 'other' : 'snare');
}

function takeLowDrumForKick(verdicts: Verdict[]): void {
  const toms = struck(verdicts, 'tom');
  const carriesBeat =
    toms.length >= Math.max(LOW_DRUM.leastHits, LOW_DRUM.leastShare * struck(verdicts, ...DRUM_LABELS).length) &&
    struck(verdicts, 'snare', 'hihat').length >= toms.length &&
    struck(verdicts, 'kick').length <= LOW_DRUM.kicksPerTom * toms.length;
  if (carriesBeat) for (const tom of toms) rename(tom, 'tom', 'kick');
}

/** Changes the logits in place. */
export function checkSanity(candidates: readonly Candidate[], logits: Float32Array[]): void {
  const verdicts = candidates.map((candidate, index) => ({ candidate, logits: logits[index]! }));
  hearLoneClicks(verdicts);
  dropSteadySound(verdicts);
  renameKicksWithoutBass(verdicts);
  takeLowDrumForKick(verdicts);
}

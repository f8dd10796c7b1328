import { DRUM_LABELS } from '#domain';
import { BAND_HERTZ } from './band-spectrogram.ts';
import { ANY_HIT } from './context-features.ts';
import { peakLevel, percentile, spread } from './hit-features.ts';
import type { Candidate } from './onset-finder.ts';

const HI_HAT = DRUM_LABELS.indexOf('hihat');
const DRUMS = (['kick', 'snare', 'tom'] as const).map((label) => DRUM_LABELS.indexOf(label));
const HIGH_BANDS = [...BAND_HERTZ.keys()].filter((band) => BAND_HERTZ[band]! > 3000);

/** Heard alone less often than this, a hi-hat may be only a drum's click and wires. Its logits lose the penalty. */
const NEVER_ALONE = { share: 0.05, penalty: 2 };
/** The bands within this much of the hi-hat's loudest are its own. */
const OWN_BANDS_DB = 6;
/** An onset this far below the soft hi-hats, in their own bands, has no room for one. */
const NO_ROOM_DB = -8;
const MAX_COMPARED = 300;

/**
 * The networks hear a hi-hat under a drum largely by expecting it. This holds those to the hi-hats that sound alone,
 * and lowers their logits in place.
 */
export function checkMaskedHiHats(candidates: readonly Candidate[], logits: Float32Array[]): void {
  const struck = [...logits.keys()].filter((index) => logits[index]![ANY_HIT]! > 0 && logits[index]![HI_HAT]! > 0);
  const { alone = [], masked = [] } = Object.groupBy(struck, (index) =>
    DRUMS.some((drum) => logits[index]![drum]! > 0) ? 'masked' : 'alone',
  );
  if (alone.length <= NEVER_ALONE.share * struck.length) {
    for (const index of masked) logits[index]![HI_HAT]! -= NEVER_ALONE.penalty;
    return;
  }
  const soft = HIGH_BANDS.map((band) => ({
    band,
    level: percentile(
      spread(alone, MAX_COMPARED).map((index) => peakLevel(candidates[index]!, band)),
      0.15,
    ),
  }));
  const loudest = Math.max(...soft.map(({ level }) => level));
  const own = soft.filter(({ level }) => level > loudest - OWN_BANDS_DB);
  for (const index of masked) {
    const room = percentile(
      own.map(({ band, level }) => peakLevel(candidates[index]!, band) - level),
      0.25,
    );
    if (room < NO_ROOM_DB) logits[index]![HI_HAT] = -Infinity;
  }
}

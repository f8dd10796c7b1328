import { type SeparationOptions, StemhouseError, type StemName, stemNames } from '#domain';
import { type AudioBlock, splitSignals } from '../dsp/audio-block.ts';
import type { ModelManifest } from '../models/model-manifest.ts';

/**
 * How the delivered stems are made from a model's. `instrumental` and `other` mean "the rest", so they are the mix
 * minus the others. That makes the stems sum to the input, with everything the model missed or could not hear.
 */
export interface StemRecipe {
  /** Positions in the manifest's list of the stems that have to be computed. */
  modelStems: number[];
  /** The delivered stems' channels, from the mix and the channels of `modelStems`. */
  combine(mix: AudioBlock, estimates: AudioBlock): AudioBlock;
}

const isRest = (stem: StemName): boolean => stem === 'instrumental' || stem === 'other';

export function availableStems({ stems }: ModelManifest): StemName[] {
  return [...new Set<StemName>(stems.includes('vocals') ? [...stems, 'instrumental'] : stems)];
}

export function planStems(options: SeparationOptions, manifest: ModelManifest): StemRecipe {
  const delivered = stemNames(options);
  const wholeSet = stemNames({ ...options, single_stem: undefined, stems: options.stems === 6 ? 6 : 4 });
  const partsOf = (stem: StemName): StemName[] =>
    stem === 'instrumental' ? ['vocals'] : stem === 'other' ? wholeSet.filter((name) => !isRest(name)) : [stem];

  const needed = [...new Set(delivered.flatMap(partsOf))];
  const missing = needed.filter((stem) => !manifest.stems.includes(stem));
  if (missing.length > 0) {
    const offered = availableStems(manifest).join(', ');
    throw new StemhouseError(
      'stem_unavailable',
      `Model ${manifest.id} has no ${missing.join(' or ')} stem. It gives: ${offered}.`,
    );
  }

  return {
    modelStems: needed.map((stem) => manifest.stems.indexOf(stem)),
    combine(mix, estimates) {
      const signals = splitSignals(estimates, mix.length);
      return delivered.flatMap((stem) => {
        const parts = partsOf(stem).map((part) => signals[needed.indexOf(part)]!);
        if (!isRest(stem)) return parts[0]!;
        return mix.map((samples, channel) =>
          subtract(
            samples,
            parts.map((part) => part[channel]!),
          ),
        );
      });
    },
  };
}

/** Sums in double precision and rounds once, which keeps even 24-bit stems exact. */
function subtract(mix: Float32Array, parts: Float32Array[]): Float32Array<ArrayBuffer> {
  const rest = new Float64Array(mix);
  for (const part of parts) for (let index = 0; index < rest.length; index++) rest[index]! -= part[index]!;
  return new Float32Array(rest);
}

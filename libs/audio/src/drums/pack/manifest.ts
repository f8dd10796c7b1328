import type { DrumExportOptions, DrumPack } from '#domain';
import type { PackFile } from '../drum-types.ts';
import { alternatePath, hasAlternate, playedClusters, playedHits, samplePath } from './pack-layout.ts';

/** The text of `manifest.json`, which docs/drums.md describes. */
export function manifestText(pack: DrumPack, options: DrumExportOptions, files: PackFile[], clipGain: number): string {
  const isQuantized = options.quantize !== null && pack.bpm !== null;
  const unheeded = options.quantize !== null && !isQuantized && pack.empty_reason === null;
  const manifest = {
    version: 1,
    empty: pack.empty_reason !== null,
    message: pack.empty_reason,
    duration_seconds: pack.duration_seconds,
    sample_rate: pack.sample_rate,
    bpm: pack.bpm,
    quantize: isQuantized ? options.quantize : null,
    gain: clipGain,
    settings: pack.settings,
    sensitivity: pack.sensitivity,
    edit_count: pack.edit_count,
    warnings: [...pack.warnings, ...(unheeded ? ['The drums have no steady beat, so the MIDI is not quantised.'] : [])],
    timings: pack.timings,
    files: Object.fromEntries(files.filter(({ name }) => !name.includes('/')).map(({ role, name }) => [role, name])),
    clusters: playedClusters(pack).map((cluster) => {
      const { id, name, label, note, variant, hit_count, locked, favorite, sample } = cluster;
      const alternate = hasAlternate(pack, cluster) ? alternatePath(cluster) : null;
      return {
        id,
        name,
        label,
        note,
        variant,
        hit_count,
        locked,
        favorite,
        file: samplePath(cluster),
        alternate,
        sample,
      };
    }),
    hits: playedHits(pack).map(({ hit: { time, label, cluster, confidence, velocity, id }, path }) => ({
      ...{ time, label, cluster, confidence, velocity, id },
      file: options.selected_only ? null : path,
    })),
  };
  return `${JSON.stringify(manifest, null, 2)}\n`;
}

import { isDeepStrictEqual } from 'node:util';
import {
  analyzeDrums,
  carryOverEdits,
  type DrumAnalysis,
  type DrumPack,
  type DrumSource,
  type PackFile,
  probeMedia,
  renderDrumPack,
  replayEdits,
} from '#audio';
import type { PackOrder } from './pack-order.ts';
import type { StemCache } from './stem-cache.ts';

export interface PackWork {
  inputPath: string;
  outputDirectory: string;
  order: PackOrder;
  zip: boolean;
  stems: StemCache;
  signal: AbortSignal;
  onProgress: (fraction: number) => void;
}

export interface MadePack {
  pack: DrumPack;
  files: PackFile[];
  /** Of every stage, from the separation on. */
  timings: DrumAnalysis['timings'];
}

const SEPARATION_SHARE = 0.85;

/** Edits made under other settings are carried over, as they are when a setting is changed in the web app. */
async function applyEdits(analysis: DrumAnalysis, order: PackOrder, source: DrumSource): Promise<DrumPack> {
  const { edits, editedSettings } = order;
  if (edits.length === 0 || isDeepStrictEqual(editedSettings, order.settings)) return replayEdits(analysis, edits);
  const carried = carryOverEdits(await analyzeDrums({ ...source, settings: editedSettings }), edits, analysis);
  const pack = replayEdits(carried.analysis, carried.edits);
  if (carried.dropped.length === 0) return pack;
  const warning = `These settings no longer find the hits of ${carried.dropped.length} of the edits.`;
  return { ...pack, warnings: [...pack.warnings, warning] };
}

export async function makePack(work: PackWork): Promise<MadePack> {
  const { inputPath, outputDirectory, order, zip, stems, signal, onProgress } = work;
  const stem =
    order.separation &&
    (await stems.drumsOf({
      inputPath,
      options: order.separation,
      signal,
      onProgress: (fraction) => onProgress(SEPARATION_SHARE * fraction),
    }));
  const [inputMedia, drumsMedia] = await Promise.all([
    probeMedia(inputPath, { maxDurationSeconds: Infinity, selection: order.selection, signal }),
    stem && probeMedia(stem.path, { maxDurationSeconds: Infinity, signal }),
  ]);
  // The stem is a clean file, so what there is to say of the input would go unsaid.
  drumsMedia?.warnings.push(...inputMedia.warnings);
  const source: DrumSource = stem
    ? { drumsPath: stem.path, drumsMedia, songPath: inputPath, songMedia: inputMedia, stemGain: stem.gain, signal }
    : { drumsPath: inputPath, drumsMedia: inputMedia, signal };
  const done = stem?.separationSeconds ? SEPARATION_SHARE : 0;
  const reportHalf =
    (half: number) =>
    ({ fraction }: { fraction: number }): void =>
      onProgress(done + ((1 - done) * (half + fraction)) / 2);

  const analysis = await analyzeDrums({ ...source, settings: order.settings, onProgress: reportHalf(0) });
  const pack = await applyEdits(analysis, order, source);
  const rendered = await renderDrumPack({
    ...source,
    pack,
    options: order.options,
    outputDirectory,
    zip,
    onProgress: reportHalf(1),
  });
  const separation = stem ? [{ stage: 'separate', seconds: Number(stem.separationSeconds.toFixed(3)) }] : [];
  return { pack, files: rendered.files, timings: [...separation, ...analysis.timings, ...rendered.timings] };
}

import { type DrumPack, sampleGain } from '#domain';
import { VARIANT_CONTROLLER } from './midi-file.ts';
import { playedClusters, playedPath } from './pack-layout.ts';

/** The most that the SFZ format lets a region be turned up. */
const MAX_VOLUME_DB = 6;

/** A kit that plays the pack's MIDI as the rebuild sounds. It is turned down as a whole if a sample is very soft. */
export function sfzKit(pack: DrumPack): string {
  const clusters = playedClusters(pack);
  const volumes = clusters.map(({ sample }) => 20 * Math.log10(sampleGain(sample, 127)));
  const excess = Math.max(0, Math.max(...volumes) - MAX_VOLUME_DB);
  const regions = clusters.map((cluster, index) => {
    const { note, variant, label } = cluster;
    const isShared = pack.clusters.some((other) => other !== cluster && other.note === note);
    return [
      `<region> key=${note} volume=${(volumes[index]! - excess).toFixed(2)}`,
      ...(isShared ? [`locc${VARIANT_CONTROLLER}=${variant} hicc${VARIANT_CONTROLLER}=${variant}`] : []),
      // One hi-hat stroke stops the last.
      ...(label === 'hihat' ? ['group=1 off_by=1'] : []),
      `sample=${playedPath(cluster)}`,
    ].join(' ');
  });
  return ['// Made by Stemhouse', '<group> loop_mode=one_shot amp_veltrack=100', ...regions, ''].join('\n');
}

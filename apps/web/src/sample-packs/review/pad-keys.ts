import type { DrumPack, PackCluster } from '#domain';

/** The top two rows of the keyboard, by place, so that they are in the same order on any layout. */
const PAD_KEYS = Array.from('1234567890QWERTYUIOP');

export const padKeyOf = ({ clusters }: DrumPack, cluster: PackCluster): string | undefined =>
  PAD_KEYS[clusters.indexOf(cluster)];

export const padAt = ({ clusters }: DrumPack, { code }: KeyboardEvent): PackCluster | undefined =>
  clusters[PAD_KEYS.indexOf(/^(?:Digit|Key)(.)$/.exec(code)?.[1] ?? '')];

import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { writeModel } from '#testing/tiny-model';
import { GraphBuilder } from '../../libs/audio/src/graph/graph-builder.ts';

const STEMS = ['drums', 'bass', 'other', 'vocals'];
/** Bins and frames of SCNet's published export. */
const PLANE = [2049, 476];

/** Installs, in place of HTDemucs, a model with SCNet's tensors that only gives each stem `share` of the mix. */
export async function installFreeModel(modelDirectory: string, share: number): Promise<void> {
  const graph = new GraphBuilder();
  const stem = graph.op('Mul', ['mix', graph.scalar(share)]);
  const stems = graph.op('Concat', new Array<string>(STEMS.length).fill(stem), { axis: 1 });
  const main = graph.encode(
    [{ value: 'mix', shape: [1, 4, ...PLANE] }],
    [{ value: stems, shape: [1, 4 * STEMS.length, ...PLANE] }],
  );
  await writeModel(modelDirectory, { id: 'free', architecture: 'scnet', parameters: {}, stems: STEMS }, { main });
  await writeFile(join(modelDirectory, 'disabled.txt'), 'htdemucs\n');
}

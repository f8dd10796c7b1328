import { modelManifestSchema, separationOptionsSchema } from '#domain';
import { Fleet } from './fleet.ts';

const GRAPH = { architecture: 'demucs', parameters: { stft: 'inside' }, files: [{ name: 'm.onnx' }] };
const models = [
  { id: 'band', stems: ['drums', 'bass', 'other', 'vocals'] },
  { id: 'kit', stems: ['kick', 'cymbals'], input: 'drums' },
  { id: 'metals', stems: ['ride', 'crash'], input: 'cymbals' },
].map((fields) => modelManifestSchema.parse({ name: fields.id, ...GRAPH, ...fields }));

it.each(models.map(({ id }) => id))('sells no chain in which %s has no licence', (withheld) => {
  const fleet = new Fleet('1', models, ({ id }) => id !== withheld);
  for (const options of [{ split: ['drums', 'cymbals'] }, { single_stem: 'ride' }]) {
    expect(() => fleet.plan(separationOptionsSchema.parse(options))).toThrow(
      expect.objectContaining({ code: 'model_not_licensed', message: expect.stringContaining(`needs ${withheld},`) }),
    );
  }
});

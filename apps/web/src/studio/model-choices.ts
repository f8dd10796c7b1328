import type { JobConfig, Schemas } from '#client';
import { capitalise } from '#ui';

export interface ModelChoice {
  key: string;
  group: 'One model' | 'Two models combined';
  label: string;
  hint: string;
  config: Pick<JobConfig, 'model' | 'ensemble'>;
}

type Model = Schemas['Model'];

function describeModel({ scores: [published], licence }: Model): string {
  const figures = Object.entries(published?.sdr ?? {}).map(([stem, sdr]) => `${stem} ${sdr.toFixed(1)}`);
  return `${figures.length > 0 ? `Published SDR in dB: ${figures.join(', ')}. ` : ''}Licence: ${licence}.`;
}

/** The models and presets that can give `stems`. For a description, which names its own, all of them. */
export function modelChoices(offer: Schemas['ModelList'], stems: Model['stems'] | undefined): ModelChoice[] {
  const models = offer.items.filter((model) => stems?.every((stem) => model.stems.includes(stem)) ?? true);
  // The other presets are about the vocals against the rest.
  const presets = offer.ensemble_presets.filter(({ name }) => name === 'balanced' || (stems?.length ?? 2) === 2);
  return [
    ...models.map((model): ModelChoice => ({
      key: `model:${model.id}`,
      group: 'One model',
      label: model.name,
      hint: describeModel(model),
      config: { model: model.id },
    })),
    ...presets.map(({ name, summary }): ModelChoice => ({
      key: `preset:${name}`,
      group: 'Two models combined',
      label: `${capitalise(name.replace('_', ', '))} ensemble`,
      hint: `${summary}. You pay for each model.`,
      config: { ensemble: { preset: name } },
    })),
  ];
}

import type { JobConfig, Schemas } from '#client';
import { stemLabel } from '#domain';
import { capitalise } from '#ui';

export interface ModelChoice {
  key: string;
  group: 'One model' | 'One model, with its own stems' | 'Two models combined' | 'Karaoke';
  label: string;
  hint: string;
  config: Pick<JobConfig, 'model' | 'ensemble'>;
  /** What it delivers in place of the chosen stems. */
  ownStems?: string[];
}

type Model = Schemas['Model'];

function describeModel({ scores: [published], licence, input }: Model): string {
  const expects = input === null ? '' : `For a recording of ${stemLabel(input).toLowerCase()} alone. `;
  const figures = Object.entries(published?.sdr ?? {}).map(([stem, sdr]) => `${stem} ${sdr.toFixed(1)}`);
  return `${expects}${figures.length > 0 ? `Published SDR in dB: ${figures.join(', ')}. ` : ''}Licence: ${licence}.`;
}

/** The models and presets that can give `stems`, and the models that have their own. For a description, which names its own, all of them. */
export function modelChoices(offer: Schemas['ModelList'], stems: Model['stems'] | undefined): ModelChoice[] {
  const models = offer.items.filter(
    (model) => model.own_stems.length > 0 || (stems?.every((stem) => model.stems.includes(stem)) ?? true),
  );
  // The other presets are about the vocals against the rest.
  const presets = offer.ensemble_presets.filter(
    ({ name }) => name === 'balanced' || stems?.length === 2 || (!stems && name !== 'karaoke'),
  );
  return [
    ...models.map((model): ModelChoice => ({
      key: `model:${model.id}`,
      group: model.own_stems.length > 0 ? 'One model, with its own stems' : 'One model',
      label: model.name,
      hint: describeModel(model),
      config: { model: model.id },
      ...(model.own_stems.length > 0 && { ownStems: model.own_stems }),
    })),
    ...presets.map(({ name, summary }): ModelChoice => ({
      key: `preset:${name}`,
      group: name === 'karaoke' ? 'Karaoke' : 'Two models combined',
      label: name === 'karaoke' ? 'Keep the backing vocals' : `${capitalise(name.replace('_', ', '))} ensemble`,
      hint: `${summary}. You pay for each model.`,
      config: { ensemble: { preset: name } },
    })),
  ];
}

import type { ReactNode } from 'react';
import { stemLabel } from '#domain';
import { type Choice, Segmented } from '#ui';
import { DescriptionField } from './description-field.tsx';
import { ModelPicker } from './model-picker.tsx';
import { type JobOptions, type JobOptionsState } from './use-job-options.ts';

const stemNames = (stems: string[]): ReactNode => (
  <span className="stem-list">
    {stems.map((stem) => (
      <span key={stem} className="stem-name" data-stem={stem}>
        {stemLabel(stem)}
      </span>
    ))}
  </span>
);

const QUALITIES: Choice<JobOptions['quality']>[] = [
  { value: 'fast', label: 'Fast', hint: 'The shortest wait.' },
  { value: 'balanced', label: 'Balanced', hint: 'The right choice for most songs.' },
  { value: 'best', label: 'Best', hint: 'The best models, run twice, at twice the price or more.' },
];

export const FORMATS: Choice<JobOptions['format']>[] = [
  { value: 'wav', label: 'WAV', hint: 'Lossless, and opens in any DAW.' },
  { value: 'flac', label: 'FLAC', hint: 'Lossless, in smaller files.' },
  { value: 'mp3', label: 'MP3', hint: 'Small, and plays everywhere.' },
  { value: 'm4a', label: 'M4A', hint: 'AAC: small, and at home on phones.' },
  { value: 'ogg', label: 'OGG', hint: 'Vorbis: small, and common in games.' },
];

function SplitChoices({ state: { splitting, change } }: { state: JobOptionsState }): ReactNode {
  const { offered, chosen } = splitting;
  const toggle = (stem: string): void =>
    change({ split: chosen.includes(stem) ? chosen.filter((other) => other !== stem) : [...chosen, stem] });
  return offered.map(({ stem }) => (
    <label key={stem} className="row small">
      <input type="checkbox" checked={chosen.includes(stem)} onChange={() => toggle(stem)} />
      Split the {stemLabel(stem).toLowerCase()} into parts
    </label>
  ));
}

export function JobOptionFields({ state }: { state: JobOptionsState }): ReactNode {
  const { options, change, stemCounts, described, takesOwnStems, splitting } = state;
  const stems = stemCounts.map((value) => ({ value, label: `${value} stems`, hint: stemNames(splitting.stems) }));
  return (
    <div className="job-options">
      <div className="stack">
        <div className="stack tight">
          <Segmented
            legend="Stems"
            choices={stems}
            value={described || takesOwnStems ? undefined : options.stems}
            onChange={(count) => change({ stems: count, description: '', ...(takesOwnStems && { engine: '' }) })}
          />
          {takesOwnStems && <p className="soft small">{stemNames(splitting.stems)}</p>}
          <SplitChoices state={state} />
        </div>
        <DescriptionField state={state} />
      </div>
      <div className="stack">
        <Segmented
          legend="Quality"
          choices={QUALITIES}
          value={options.quality}
          onChange={(quality) => change({ quality })}
        />
        <ModelPicker state={state} />
        <Segmented legend="Format" choices={FORMATS} value={options.format} onChange={(format) => change({ format })} />
      </div>
    </div>
  );
}

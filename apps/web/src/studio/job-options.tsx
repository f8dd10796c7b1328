import type { ReactNode } from 'react';
import type { JobConfig } from '#client';
import { capitalise, type Choice, Segmented } from '#ui';

export type JobOptions = Required<Pick<JobConfig, 'stems' | 'quality' | 'format'>>;

export const DEFAULT_OPTIONS: JobOptions = { stems: 4, quality: 'balanced', format: 'wav' };

const stemNames = (...stems: string[]): ReactNode => (
  <span className="stem-list">
    {stems.map((stem) => (
      <span key={stem} className="stem-name" data-stem={stem}>
        {capitalise(stem)}
      </span>
    ))}
  </span>
);

const STEMS: Choice<JobOptions['stems']>[] = [
  { value: 2, label: '2 stems', hint: stemNames('vocals', 'instrumental') },
  { value: 4, label: '4 stems', hint: stemNames('vocals', 'drums', 'bass', 'other') },
];

const QUALITIES: Choice<JobOptions['quality']>[] = [
  { value: 'fast', label: 'Fast', hint: 'The shortest wait.' },
  { value: 'balanced', label: 'Balanced', hint: 'The right choice for most songs.' },
  { value: 'best', label: 'Best', hint: 'Two passes, averaged, at twice the price.' },
];

export const FORMATS: Choice<JobOptions['format']>[] = [
  { value: 'wav', label: 'WAV', hint: 'Lossless, and opens in any DAW.' },
  { value: 'flac', label: 'FLAC', hint: 'Lossless, in smaller files.' },
  { value: 'mp3', label: 'MP3', hint: 'Small, and plays everywhere.' },
  { value: 'm4a', label: 'M4A', hint: 'AAC: small, and at home on phones.' },
  { value: 'ogg', label: 'OGG', hint: 'Vorbis: small, and common in games.' },
];

export function JobOptionFields({
  options,
  onChange,
}: {
  options: JobOptions;
  onChange: (options: JobOptions) => void;
}): ReactNode {
  const change = (part: Partial<JobOptions>): void => onChange({ ...options, ...part });
  return (
    <>
      <Segmented legend="Stems" choices={STEMS} value={options.stems} onChange={(stems) => change({ stems })} />
      <Segmented
        legend="Quality"
        choices={QUALITIES}
        value={options.quality}
        onChange={(quality) => change({ quality })}
      />
      <Segmented legend="Format" choices={FORMATS} value={options.format} onChange={(format) => change({ format })} />
    </>
  );
}

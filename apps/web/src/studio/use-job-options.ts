import { keepPreviousData, useQuery, type UseQueryResult } from '@tanstack/react-query';
import { useEffect, useState } from 'react';
import { type JobConfig, type Schemas, unwrap } from '#client';
import { api, useRemembered } from '#ui';
import { type ModelChoice, modelChoices } from './model-choices.ts';
import { splitStems, type Splitting } from './splits.ts';

export interface JobOptions extends Required<
  Pick<JobConfig, 'stems' | 'split' | 'quality' | 'format' | 'description'>
> {
  /** The key of a `ModelChoice`. Empty leaves the choice to the service. */
  engine: string;
}

export interface JobOptionsState {
  options: JobOptions;
  change: (part: Partial<JobOptions>) => void;
  /** Undefined while it loads, or if it cannot be had. */
  offer: Schemas['ModelList'] | undefined;
  stemCounts: JobOptions['stems'][];
  engines: ModelChoice[];
  /** The chosen model delivers its own stems, whatever their count is set to. */
  takesOwnStems: boolean;
  splitting: Splitting;
  described: boolean;
  preview: UseQueryResult<Schemas['DescriptionPreview']>;
  /** Undefined until the page shows how the description, as it now stands, was understood. */
  config: JobConfig | undefined;
}

const STEM_SETS: Record<JobOptions['stems'], Schemas['Model']['stems']> = {
  2: ['vocals', 'instrumental'],
  4: ['vocals', 'drums', 'bass', 'other'],
  6: ['vocals', 'drums', 'bass', 'guitar', 'piano', 'other'],
};

const DEFAULT_OPTIONS: JobOptions = {
  stems: 4,
  split: [],
  quality: 'balanced',
  format: 'wav',
  description: '',
  engine: '',
};
const TYPING_PAUSE_MS = 350;

function useSettled(text: string): string {
  const [settled, setSettled] = useState(text);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(text), text === '' ? 0 : TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [text]);
  return settled;
}

/** The remembered options, held to what the service's models can do today. */
export function useJobOptions(): JobOptionsState {
  const [stored, setStored] = useRemembered('job-options', DEFAULT_OPTIONS);
  const models = useQuery({ queryKey: ['models'], queryFn: () => unwrap(api.GET('/v1/models')), staleTime: 60_000 });
  const offer = models.data;
  const stemCounts: JobOptions['stems'][] = offer?.stem_counts.length ? offer.stem_counts : [2, 4];
  const stems = stemCounts.includes(stored.stems) ? stored.stems : (stemCounts.at(-1) ?? 2);

  const typed = stored.description.trim();
  const described = typed !== '';
  const engines = offer ? modelChoices(offer, described ? undefined : STEM_SETS[stems]) : [];
  const engine = engines.find(({ key }) => key === stored.engine);
  const ownStems = described ? undefined : engine?.ownStems;
  // The karaoke preset has divided the vocals already.
  const possible = described || engine?.group === 'Karaoke' ? [] : (offer?.splits ?? []);
  const splitting = splitStems(ownStems ?? STEM_SETS[stems], possible, stored.split);

  const description = useSettled(typed);
  const body = { description, config: engine?.config };
  const preview = useQuery({
    queryKey: ['description', body],
    queryFn: () => unwrap(api.POST('/v1/descriptions/preview', { body })),
    enabled: description !== '' && !models.isPending,
    placeholderData: keepPreviousData,
  });
  const understood = description === typed && preview.isSuccess && !preview.isPlaceholderData;
  const { quality, format } = stored;
  const asked = { ...(!ownStems && { stems }), ...(splitting.chosen.length > 0 && { split: splitting.chosen }) };
  const config = { ...(described ? { description } : asked), quality, format, ...engine?.config };

  return {
    options: { ...stored, stems, engine: engine?.key ?? '' },
    change: (part) => setStored({ ...stored, ...part }),
    offer,
    stemCounts,
    engines,
    takesOwnStems: ownStems !== undefined,
    splitting,
    described,
    preview,
    config: models.isPending || (described && !understood) ? undefined : config,
  };
}

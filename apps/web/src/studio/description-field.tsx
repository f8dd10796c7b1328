import { type ReactNode, useId } from 'react';
import { ApiError, type Schemas } from '#client';
import { Button, capitalise, describeStem, ErrorNotice, Notice } from '#ui';
import type { JobOptionsState } from './use-job-options.ts';

/** The API's limit. Importing it would bring the domain's schemas into the first page's bundle. */
const MAX_LENGTH = 200;
const OUTPUTS = ['target', 'residual'];

function suggestionsFor({ sounds, free_text }: Schemas['ModelList']): string[] {
  return [
    sounds.includes('drums') && 'No drums',
    sounds.includes('bass') && 'Bass only',
    sounds.includes('noise') && 'Denoise speech',
    free_text && 'The applause',
  ].filter((text) => text !== false);
}

function Understanding({ preview }: Pick<JobOptionsState, 'preview'>): ReactNode {
  const { data, error } = preview;
  // Words that are half typed are no fault, so they get no alarm.
  if (error instanceof ApiError && error.status === 422) return <Notice tone="warn">{error.message}</Notice>;
  if (error) return <ErrorNotice error={error} onRetry={preview.refetch} />;
  if (!data) return <p className="soft small">Reading your words…</p>;
  return (
    <dl className="small">
      {OUTPUTS.map((stem) => (
        <div key={stem} data-stem={stem}>
          <dt className="stem-name">{capitalise(stem)}</dt>
          <dd>{describeStem(data, stem)}</dd>
        </div>
      ))}
    </dl>
  );
}

export function DescriptionField({ state }: { state: JobOptionsState }): ReactNode {
  const { options, change, offer, described, preview } = state;
  const id = useId();
  return (
    <div className="describe stack tight">
      <label className="eyebrow" htmlFor={id}>
        Or describe a sound
      </label>
      <input
        id={id}
        className="input"
        autoComplete="off"
        placeholder="Everything but the singer"
        maxLength={MAX_LENGTH}
        value={options.description}
        onChange={({ target }) => change({ description: target.value })}
      />
      {!described && offer && (
        <div className="suggestions" role="group" aria-label="Examples">
          {suggestionsFor(offer).map((description) => (
            <Button
              key={description}
              onClick={() => {
                // An example is what some model can do, and perhaps not the chosen one.
                change({ description, engine: '' });
                // The button is about to go, and the focus must not go with it.
                document.getElementById(id)?.focus();
              }}
            >
              {description}
            </Button>
          ))}
        </div>
      )}
      <div aria-live="polite" hidden={!described}>
        {described && <Understanding preview={preview} />}
      </div>
    </div>
  );
}

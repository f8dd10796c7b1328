import { type ReactNode, useId } from 'react';
import { ApiError, type Schemas } from '#client';
import { Button, capitalise, describeStem, ErrorNotice, Notice } from '#ui';
import type { JobOptionsState } from './use-job-options.ts';

/** The API's limit. Importing it would bring the domain's schemas into the first page's bundle. */
const MAX_LENGTH = 200;
const OUTPUTS = ['target', 'residual'];

type Suggestion = Schemas['Suggestion'];

interface ChoicesProps {
  label: string;
  choices: Suggestion[] | undefined;
  onChoose: (choice: Suggestion) => void;
}

function examplesFor({ sounds, own_sounds, free_text }: Schemas['ModelList']): Suggestion[] {
  return [
    sounds.includes('drums') && 'No drums',
    sounds.includes('bass') && 'Bass only',
    own_sounds.includes('hihat') && 'No hi-hat',
    sounds.includes('noise') && 'Denoise speech',
    free_text && 'The applause',
  ].flatMap((description) => (description ? { label: description, description } : []));
}

function Choices({ label, choices = [], onChoose }: ChoicesProps): ReactNode {
  if (choices.length === 0) return null;
  return (
    <div className="suggestions" role="group" aria-label={label}>
      {choices.map((choice) => (
        <Button key={choice.label} onClick={() => onChoose(choice)}>
          {choice.label}
        </Button>
      ))}
    </div>
  );
}

function Understanding({
  preview,
  onChoose,
}: Pick<JobOptionsState, 'preview'> & Pick<ChoicesProps, 'onChoose'>): ReactNode {
  const { data, error } = preview;
  if (error instanceof ApiError && error.status === 422) {
    // Words that are half typed are no fault, so they get no alarm.
    return (
      <>
        <Notice tone="warn">{error.message}</Notice>
        <Choices label="What can be done instead" choices={error.suggestions} onChoose={onChoose} />
      </>
    );
  }
  if (error) return <ErrorNotice error={error} onRetry={preview.refetch} />;
  if (!data) return <p className="soft small">Reading your words…</p>;
  return (
    <>
      <dl className="small">
        {OUTPUTS.map((stem) => (
          <div key={stem} data-stem={stem}>
            <dt className="stem-name">{capitalise(stem)}</dt>
            <dd>{describeStem(data, stem)}</dd>
          </div>
        ))}
      </dl>
      {data.interpretation.note && <Notice>{data.interpretation.note}</Notice>}
      <Choices label="What can be done instead" choices={data.suggestions} onChoose={onChoose} />
    </>
  );
}

export function DescriptionField({ state }: { state: JobOptionsState }): ReactNode {
  const { options, change, offer, described, preview } = state;
  const id = useId();
  const choose = ({ description = '', stems }: Suggestion, engine: string): void => {
    change({ description, stems: stems ?? options.stems, engine });
    // The button is about to go, and the focus must not go with it.
    document.getElementById(id)?.focus();
  };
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
        // An example is what some model can do, and perhaps not the chosen one.
        <Choices label="Examples" choices={examplesFor(offer)} onChoose={(choice) => choose(choice, '')} />
      )}
      <div aria-live="polite" hidden={!described}>
        {described && (
          <div className="stack tight">
            <Understanding preview={preview} onChoose={(choice) => choose(choice, options.engine)} />
          </div>
        )}
      </div>
    </div>
  );
}

import { Search } from 'lucide-react';
import { type ComponentProps, type ReactNode, useEffect, useEffectEvent, useId, useState } from 'react';

const TYPING_PAUSE_MS = 250;

interface FieldProps extends Omit<ComponentProps<'input'>, 'onChange'> {
  label: string;
  onChange: (value: string) => void;
}

export function Field({ label, onChange, ...input }: FieldProps): ReactNode {
  return (
    <label className="field">
      {label}
      <input className="input" autoComplete="off" {...input} onChange={({ target }) => onChange(target.value)} />
    </label>
  );
}

interface SearchBoxProps {
  label: string;
  value: string;
  onSearch: (text: string) => void;
}

export function SearchBox({ label, value, onSearch }: SearchBoxProps): ReactNode {
  const [typed, setTyped] = useState<string>();
  const search = useEffectEvent(onSearch);
  useEffect(() => {
    if (typed === undefined) return;
    const timer = setTimeout(() => search(typed.trim()), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [typed]);
  // Once the search has caught up, the address is in charge again, so that Back changes the text too.
  if (typed === value) setTyped(undefined);
  return (
    <div className="search" role="search">
      <Search aria-hidden />
      <input
        className="input"
        type="search"
        aria-label={label}
        placeholder={label}
        maxLength={200}
        value={typed ?? value}
        onChange={({ target }) => setTyped(target.value)}
      />
    </div>
  );
}

export interface Choice<Value> {
  value: Value;
  label: string;
  /** Shown while it is chosen. */
  hint?: ReactNode;
}

interface SegmentedProps<Value> {
  legend: string;
  hideLegend?: boolean;
  choices: readonly Choice<Value>[];
  /** Undefined shows no choice as made. */
  value: Value | undefined;
  onChange: (value: Value) => void;
}

export function Segmented<Value extends string | number>(props: SegmentedProps<Value>): ReactNode {
  const { legend, hideLegend, choices, value, onChange } = props;
  const name = useId();
  const hint = choices.find((choice) => choice.value === value)?.hint;
  return (
    <fieldset className="segmented">
      <legend className={hideLegend ? 'visually-hidden' : 'eyebrow'}>{legend}</legend>
      <div>
        {choices.map((choice) => (
          <label key={choice.value}>
            <input type="radio" name={name} checked={choice.value === value} onChange={() => onChange(choice.value)} />
            {choice.label}
          </label>
        ))}
      </div>
      {hint && <p className="soft small">{hint}</p>}
    </fieldset>
  );
}

import { ChevronDown } from 'lucide-react';
import { type ReactNode, useId } from 'react';
import type { JobOptionsState } from './use-job-options.ts';

export function ModelPicker({ state: { options, change, engines } }: { state: JobOptionsState }): ReactNode {
  const id = useId();
  if (engines.length === 0) return null;
  const groups = [...new Set(engines.map(({ group }) => group))];
  return (
    <div className="stack tight">
      <label className="eyebrow" htmlFor={id}>
        Model
      </label>
      <div className="picker">
        <select
          id={id}
          className="input"
          aria-describedby={`${id}-hint`}
          value={options.engine}
          onChange={({ target }) => change({ engine: target.value })}
        >
          <option value="">Automatic</option>
          {groups.map((group) => (
            <optgroup key={group} label={group}>
              {engines
                .filter((engine) => engine.group === group)
                .map(({ key, label }) => (
                  <option key={key} value={key}>
                    {label}
                  </option>
                ))}
            </optgroup>
          ))}
        </select>
        <ChevronDown aria-hidden />
      </div>
      <p id={`${id}-hint`} className="soft small">
        {engines.find(({ key }) => key === options.engine)?.hint ?? 'The best one for these stems and this quality.'}
      </p>
    </div>
  );
}

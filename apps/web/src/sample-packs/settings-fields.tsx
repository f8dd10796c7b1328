import type { ReactNode } from 'react';
import { type DrumSettings, MAX_DRUM_CLUSTERS } from '#domain';
import { type Choice, Segmented } from '#ui';
import { formatPercent } from './pack-text.ts';
import './settings-fields.css';

const MODES: Choice<DrumSettings['mode']>[] = [
  { value: 'thorough', label: 'Thorough', hint: 'Weighs all the hits together, for the tidiest kit.' },
  { value: 'quick', label: 'Quick', hint: 'Sorts hits as it hears them, and shows them as it goes.' },
];

interface TunedProps {
  label: string;
  /** Null leaves it to the analysis. */
  value: number | null;
  /** Where the slider stands meanwhile. */
  tuned: number;
  range: { min: number; max: number; step: number };
  format: (value: number) => string;
  onChange: (value: number | null) => void;
}

function Tuned({ label, value, tuned, range, format, onChange }: TunedProps): ReactNode {
  return (
    <fieldset className="tuned" data-automatic={value === null}>
      <legend className="eyebrow">{label}</legend>
      <label className="row">
        <input type="checkbox" checked={value === null} onChange={() => onChange(value === null ? tuned : null)} />
        Automatic
      </label>
      <input
        type="range"
        aria-label={label}
        aria-valuetext={value === null ? 'Automatic' : format(value)}
        {...range}
        value={value ?? tuned}
        onChange={({ target }) => onChange(target.valueAsNumber)}
      />
      <strong className="number">{value === null ? '' : format(value)}</strong>
    </fieldset>
  );
}

interface SettingsFieldsProps {
  settings: DrumSettings;
  /** What the last analysis settled on. */
  tuned?: { sensitivity: number; clusterCount: number } | undefined;
  onChange: (settings: DrumSettings) => void;
}

export function SettingsFields({ settings, tuned, onChange }: SettingsFieldsProps): ReactNode {
  const change = (changed: Partial<DrumSettings>): void => onChange({ ...settings, ...changed });
  return (
    <>
      <Segmented legend="Mode" choices={MODES} value={settings.mode} onChange={(mode) => change({ mode })} />
      <Tuned
        label="Sensitivity"
        value={settings.sensitivity}
        tuned={tuned?.sensitivity ?? 0.5}
        range={{ min: 0, max: 1, step: 0.01 }}
        format={formatPercent}
        onChange={(sensitivity) => change({ sensitivity })}
      />
      <Tuned
        label="Number of samples"
        value={settings.cluster_count}
        tuned={Math.min(Math.max(1, tuned?.clusterCount ?? 8), MAX_DRUM_CLUSTERS)}
        range={{ min: 1, max: MAX_DRUM_CLUSTERS, step: 1 }}
        format={String}
        onChange={(cluster_count) => change({ cluster_count })}
      />
      <label className="row">
        <input
          type="checkbox"
          checked={settings.alternates}
          onChange={() => change({ alternates: !settings.alternates })}
        />
        Also make a cleaner, averaged version of each sample
      </label>
    </>
  );
}

import { type KeyboardEvent, type ReactNode, useState } from 'react';
import type { Schemas } from '#client';
import { formatDate } from '#ui';

export type Day = Schemas['Metrics']['days'][number];

interface Series {
  label: string;
  /** The stem whose colour it borrows. */
  colour: string;
  value: (day: Day) => number | undefined;
}

interface DayChartProps {
  title: string;
  days: Day[];
  series: Series[];
  format: (value: number) => string;
  stacked?: boolean;
}

/** The least round number at or above `value` whose half is a whole number too. */
function axisTop(value: number): number {
  const power = 10 ** Math.floor(Math.log10(Math.max(value, 1)));
  return ([2, 4, 6, 8].find((factor) => factor * power >= value) ?? 10) * power;
}

const labelOf = (day: Day | undefined): string =>
  day ? formatDate(day.day, { day: 'numeric', month: 'short', timeZone: 'UTC' }) : '';

/** Bars by day. The legend reads out one day: the last, or the one chosen by pointer or arrow keys. */
export function DayChart({ title, days, series, format, stacked }: DayChartProps): ReactNode {
  const [pointedAt, setPointedAt] = useState<number>();
  const chosen = Math.min(pointedAt ?? Infinity, days.length - 1);
  const chosenDay = days[chosen];
  const valuesOf = (day: Day): number[] => series.map(({ value }) => Math.max(0, value(day) ?? 0));
  const top = axisTop(
    Math.max(...days.flatMap((day) => (stacked ? valuesOf(day).reduce((a, b) => a + b) : valuesOf(day)))),
  );
  const readings = series.map(({ label, colour, value }) => {
    const reading = chosenDay && value(chosenDay);
    return { label, colour, text: reading === undefined ? 'none' : format(reading) };
  });
  const step = ({ key }: KeyboardEvent): void => {
    if (key === 'ArrowLeft' || key === 'ArrowRight') setPointedAt(Math.max(0, chosen + (key === 'ArrowLeft' ? -1 : 1)));
  };

  return (
    <section className="card chart stack" aria-label={title}>
      <div className="stack tight">
        <div className="row spread">
          <h2>{title}</h2>
          <span className="soft small">{labelOf(chosenDay)}</span>
        </div>
        <ul className="legend row small number">
          {readings.map(({ label, colour, text }) => (
            <li key={label} data-stem={colour}>
              <span className="soft">{label}</span> <strong>{text}</strong>
            </li>
          ))}
        </ul>
      </div>
      <div
        className={stacked ? 'plot stacked' : 'plot'}
        role="slider"
        tabIndex={0}
        aria-label={`${title}, by day`}
        aria-valuemax={days.length - 1}
        aria-valuenow={chosen}
        aria-valuetext={`${labelOf(chosenDay)}: ${readings.map(({ label, text }) => `${label} ${text}`).join(', ')}`}
        onKeyDown={step}
        onMouseLeave={() => setPointedAt(undefined)}
      >
        {[0, 0.5, 1].map((share) => (
          <div key={share} className="gridline" style={{ bottom: `${share * 100}%` }}>
            <span>{format(top * share)}</span>
          </div>
        ))}
        {days.map((day, index) => (
          <div
            key={day.day}
            className="day"
            data-chosen={pointedAt !== undefined && index === chosen}
            onPointerEnter={() => setPointedAt(index)}
          >
            {valuesOf(day).map((value, place) => (
              <div key={place} data-stem={series[place]?.colour} style={{ height: `${(value / top) * 100}%` }} />
            ))}
          </div>
        ))}
      </div>
      <div className="dates row spread soft" aria-hidden>
        <span>{labelOf(days[0])}</span>
        <span>{labelOf(days.at(-1))}</span>
      </div>
    </section>
  );
}

import type { CSSProperties, ReactNode } from 'react';
import { stemLabel } from '#domain';
import { channelOf, LEVEL_DB } from './mix-settings.ts';
import type { MixerControls } from './use-mixer.ts';

export const signed = (value: number): string => (value > 0 ? `+${value}` : String(value).replace('-', '−'));

interface ChannelProps {
  mixer: MixerControls;
  stem: string;
  /** What the stem holds, where its name does not say. */
  caption: string | undefined;
}

export function ChannelControls({ mixer, stem, caption }: ChannelProps): ReactNode {
  const { levelDb, muted, solo } = channelOf(mixer.settings, stem);
  const name = stemLabel(stem);
  const level = levelDb === LEVEL_DB.min ? 'Off' : `${signed(levelDb)} dB`;
  const fill = { '--fill': (levelDb - LEVEL_DB.min) / (LEVEL_DB.max - LEVEL_DB.min) } as CSSProperties;
  return (
    <div className="channel">
      <span className="stem-name">{name}</span>
      <button
        type="button"
        className="key"
        aria-label={`Mute ${name.toLowerCase()}`}
        title="Mute"
        aria-pressed={muted}
        onClick={() => mixer.setChannel(stem, { muted: !muted })}
      >
        M
      </button>
      <button
        type="button"
        className="key solo"
        aria-label={`Solo ${name.toLowerCase()}`}
        title="Solo"
        aria-pressed={solo}
        onClick={() => mixer.setChannel(stem, { solo: !solo })}
      >
        S
      </button>
      {caption && <p className="caption soft small">{caption}</p>}
      <div className="fader">
        <input
          type="range"
          aria-label={`${name} volume`}
          aria-valuetext={level}
          {...LEVEL_DB}
          value={levelDb}
          style={fill}
          onChange={({ target }) => mixer.setChannel(stem, { levelDb: target.valueAsNumber })}
          onDoubleClick={() => mixer.setChannel(stem, { levelDb: 0 })}
        />
        <span className="soft number" aria-hidden>
          {level}
        </span>
      </div>
    </div>
  );
}

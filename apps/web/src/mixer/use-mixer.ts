import { useEffect, useMemo, useRef, useState } from 'react';
import { useRemembered } from '#ui';
import { fetchPreview, type PreviewSoFar, tracksOf } from '../jobs/fetch-preview.ts';
import { Player, type PlayerState, STOPPED } from '../player/player.ts';
import { RangeLinks } from '../player/range-links.ts';
import {
  type Channel,
  channelOf,
  clamp,
  DEFAULT_SETTINGS,
  gainsOf,
  MIN_SECTION_SECONDS,
  type MixSettings,
  sectionBetween,
  SEMITONES,
  SPEED_PERCENT,
} from './mix-settings.ts';

const DEFAULT_SECTION_SECONDS = 8;

export interface MixerControls extends PlayerState {
  stems: string[];
  durationSeconds: number;
  /** Less than the duration while the job runs. */
  readySeconds: number;
  settings: MixSettings;
  gains: Record<string, number>;
  /** Undefined if the job has no original to compare with. */
  hearingOriginal: boolean | undefined;
  togglePlay: () => void;
  seek: (seconds: number) => void;
  setChannel: (stem: string, change: Partial<Channel>) => void;
  loopBetween: (oneSeconds: number, otherSeconds: number) => void;
  toggleLoop: () => void;
  startLoopHere: () => void;
  endLoopHere: () => void;
  setSpeed: (percent: number) => void;
  setPitch: (semitones: number) => void;
  toggleOriginal: () => void;
}

/** The mixer's settings, which are remembered for each job, and one player that follows them and the growing preview. */
export function useMixer(id: string, preview: PreviewSoFar): MixerControls {
  const player = useRef<Player>(undefined);
  const [state, setState] = useState(STOPPED);
  const [settings, setSettings] = useRemembered(`mixer.${id}`, DEFAULT_SETTINGS);
  const [hearingOriginal, setHearingOriginal] = useState(false);
  const { section, looping, speedPercent, semitones } = settings;
  const { duration_seconds: durationSeconds, stem_names: stems } = preview;
  const gains = useMemo(() => gainsOf(settings, stems), [settings, stems]);

  // Each effect below also depends on the duration, so that a new player is given everything.
  useEffect(() => {
    const created = (player.current = new Player(durationSeconds, setState));
    return () => created.close();
  }, [durationSeconds]);
  useEffect(() => {
    const links = new RangeLinks(tracksOf(preview), () => fetchPreview(id).then(tracksOf));
    player.current?.extend(links, preview.ready_seconds);
  }, [id, preview]);
  useEffect(() => {
    player.current?.setGains([
      ...stems.map((stem) => (hearingOriginal ? 0 : (gains[stem] ?? 0))),
      Number(hearingOriginal),
    ]);
  }, [durationSeconds, stems, gains, hearingOriginal]);
  useEffect(
    () => player.current?.setLoop(looping && section ? section : undefined),
    [durationSeconds, looping, section],
  );
  useEffect(
    () => player.current?.setSpeedAndPitch(speedPercent / 100, semitones),
    [durationSeconds, speedPercent, semitones],
  );

  const change = (part: Partial<MixSettings>): void => setSettings((old) => ({ ...old, ...part }));
  const loopBetween = (one: number, other: number): void =>
    change({ section: sectionBetween(one, other, durationSeconds), looping: true });
  const here = state.positionSeconds;

  return {
    ...state,
    stems,
    durationSeconds,
    readySeconds: preview.ready_seconds,
    settings,
    gains,
    hearingOriginal: preview.original ? hearingOriginal : undefined,
    togglePlay: () => player.current?.toggle(),
    seek(seconds) {
      // Going outside the loop is a wish to leave it.
      if (looping && section && (seconds < section.startSeconds || seconds >= section.endSeconds)) {
        player.current?.setLoop(undefined);
        change({ looping: false });
      }
      player.current?.seek(seconds);
    },
    setChannel(stem, part) {
      setHearingOriginal(false);
      setSettings((old) => ({ ...old, channels: { ...old.channels, [stem]: { ...channelOf(old, stem), ...part } } }));
    },
    loopBetween,
    toggleLoop: () => (section ? change({ looping: !looping }) : loopBetween(here, here + DEFAULT_SECTION_SECONDS)),
    startLoopHere: () =>
      loopBetween(
        here,
        section && section.endSeconds > here + MIN_SECTION_SECONDS ? section.endSeconds : durationSeconds,
      ),
    endLoopHere: () => loopBetween(section && section.startSeconds < here ? section.startSeconds : 0, here),
    setSpeed: (percent) => change({ speedPercent: clamp(percent, SPEED_PERCENT) }),
    setPitch: (value) => change({ semitones: clamp(value, SEMITONES) }),
    toggleOriginal: () => setHearingOriginal(preview.original !== null && !hearingOriginal),
  };
}

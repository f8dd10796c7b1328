import { useSyncExternalStore } from 'react';
import { DRUM_LABELS, type DrumLabel } from '#domain';

const TOKENS = [
  'ink',
  'ink-soft',
  'line',
  'line-strong',
  ...DRUM_LABELS.map((label) => `drum-${label}` as const),
] as const;

export type Palette = Record<'ink' | 'ink-soft' | 'line' | 'line-strong' | `drum-${DrumLabel}`, string>;

const darkSystem = matchMedia('(prefers-color-scheme: dark)');
const palettes = new Map<string, Palette>();

/** A canvas does not understand `light-dark()`, so each token is resolved on an element. */
function currentPalette(): Palette {
  const theme = `${document.documentElement.dataset.theme} ${darkSystem.matches}`;
  const known = palettes.get(theme);
  if (known) return known;
  const colours = TOKENS.map((token) => {
    const probe = document.createElement('span');
    probe.style.color = `var(--${token})`;
    const colour = getComputedStyle(document.body.appendChild(probe)).color;
    probe.remove();
    return [token, colour];
  });
  const palette = Object.fromEntries(colours) as Palette;
  palettes.set(theme, palette);
  return palette;
}

function watchTheme(listener: () => void): () => void {
  const observer = new MutationObserver(listener);
  observer.observe(document.documentElement, { attributeFilter: ['data-theme'] });
  darkSystem.addEventListener('change', listener);
  return () => {
    observer.disconnect();
    darkSystem.removeEventListener('change', listener);
  };
}

export const usePalette = (): Palette => useSyncExternalStore(watchTheme, currentPalette);

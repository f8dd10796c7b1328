// Requests as people might type them, each under what `target` should hold: `+` these sounds, `-` all but these.
// They are model-written and model-labelled.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { stemVocabulary, understandDescription } from '#domain';

export const STEMS = stemVocabulary([
  { id: 'drum_parts', input: 'drums', stems: ['kick', 'snare', 'toms', 'hihat', 'cymbals'] },
  { id: 'karaoke', input: 'vocals', stems: ['lead_vocals'], rest: 'backing_vocals' },
  { id: 'reverb', stems: ['reverb'], rest: 'dry' },
]);

const SAME_AS = { '+instrumental': '-vocals', '-instrumental': '+vocals', '+speech': '-noise', '-speech': '+noise' };

/** A query counts as a refusal, as it is one without a text-queried model. */
export function outcomeOf(text, stems = STEMS) {
  const understood = understandDescription(text, stems);
  if (understood.kind !== 'sounds') return 'refused';
  const outcome = (understood.action === 'keep' ? '+' : '-') + understood.sounds.join(' ');
  return SAME_AS[outcome] ?? outcome;
}

export function readSet(name) {
  const sections = readFileSync(join(import.meta.dirname, name), 'utf8')
    .split(/^# /m)
    .slice(1);
  return sections.flatMap((section) => {
    const [language, ...lines] = section.trim().split('\n');
    return lines.flatMap((line) => {
      const [, expected, texts] = /^(.+?): (.+)$/.exec(line);
      return texts.split(' | ').map((text) => ({ language, expected, text }));
    });
  });
}

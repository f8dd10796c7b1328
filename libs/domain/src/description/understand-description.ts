import { KNOWN_SOUNDS, type Understanding } from './understanding.ts';

export function understandDescription(text: string): Understanding {
  const [, removal, query = ''] = /^(remove |no |without )?(?:the )?(.*)$/s.exec(text.trim().toLowerCase()) ?? [];
  if (!query) return { kind: 'refused', reason: 'Name a sound to keep or to remove.' };
  const action = removal ? 'remove' : 'keep';
  const words = query.split(' and ');
  const sounds = KNOWN_SOUNDS.filter((sound) => words.includes(sound));
  return sounds.length === words.length ? { kind: 'sounds', action, sounds } : { kind: 'query', action, query };
}

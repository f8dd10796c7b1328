import { partAsides } from './asides.ts';
import { clausesOf } from './clauses.ts';
import { demandsOf } from './demands.ts';
import { markAsides } from './english-asides.ts';
import { isNoise } from './further-sounds.ts';
import { isNamedSound, type Token } from './meaning.ts';
import { assertAsksForSeparation, assertCleansSpeech, type Reading } from './reading.ts';
import { refuse } from './refusal.ts';
import { inContext } from './tokens.ts';

const NO_SOUND = 'Name a sound to keep or to remove, such as "the vocals" or "remove the drums".';

/** "Clean up" removes the noise that it names, or else all noise. */
function withCleaningSpelledOut(request: Token[], all: Token[]): Token[] {
  return request.flatMap((token): Token[] => {
    if (token.role !== 'clean') return [token];
    assertCleansSpeech(all);
    if (request.some(isNoise))
      return request.some(({ role }) => role === 'remove') ? [] : [{ ...token, role: 'remove' }];
    const roles = ['break', 'sound', 'removed', 'break'] as const;
    return roles.map((role) => ({ ...token, role, sound: role === 'sound' ? 'noise' : undefined }));
  });
}

/** "My podcast has a hum, remove it" */
function withNoiseNamed(request: Token[], asides: Token[]): Token[] {
  const sounds = asides.filter(isNamedSound);
  const [noise] = sounds;
  const names = (token: Token): boolean => isNamedSound(token) || token.role === 'unknown' || token.role === 'clean';
  if (!noise || !sounds.every(isNoise) || request.some(names)) return request;
  const pronoun = request.findLastIndex(({ phrase }) => phrase === 'it' || phrase === 'that');
  return pronoun < 0 ? request : request.with(pronoun, noise);
}

/** In "banish the vocals" the strange word is a verb, and a query made of it could do the opposite. */
function assertVerbsAreKnown(tokens: Token[]): void {
  const verb = tokens.find(({ role, phrase }, index) => {
    const next = tokens.slice(index + 1, index + 4).map((token) => token.role);
    return role === 'unknown' && !phrase.endsWith('ing') && /^(particle |article ){1,2}sound/.test(next.join(' '));
  });
  if (verb) refuse(`It is not clear what "${verb.phrase}" asks for. Say "keep" or "remove".`);
}

export function readEnglish(text: string, all: Token[]): Reading {
  const { request, asides } = partAsides(markAsides(all));
  const tokens = withCleaningSpelledOut(inContext(withNoiseNamed(request, asides)), all);
  assertAsksForSeparation(tokens);
  assertVerbsAreKnown(tokens);
  if (!tokens.some(({ role }) => role === 'sound' || role === 'unknown')) refuse(NO_SOUND);
  return {
    demands: demandsOf(clausesOf(tokens)),
    request: tokens,
    asides,
    quote: (items) => text.slice(items[0]?.start, items.at(-1)?.end),
  };
}

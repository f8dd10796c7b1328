import { CHINESE } from './chinese.ts';
import { FRENCH } from './french.ts';
import { GERMAN } from './german.ts';
import { ITALIAN } from './italian.ts';
import { JAPANESE } from './japanese.ts';
import type { Language } from './language.ts';
import { PORTUGUESE } from './portuguese.ts';
import { RUSSIAN } from './russian.ts';
import { SPANISH } from './spanish.ts';

/** Every language but English, which has a grammar of its own. */
export const LANGUAGES: Language[] = [SPANISH, PORTUGUESE, FRENCH, GERMAN, ITALIAN, RUSSIAN, CHINESE, JAPANESE];

import { isNamedSound, isPadding, type Token } from './meaning.ts';

const OCCASIONS = new Set(
  `gig gigs show concert set wedding funeral party church worship school class lesson lessons students choir rehearsal
  practice practise audition recital performance competition contest dance workout yoga remix remixes mashup mashups
  bootleg edit edits cover covers project youtube tiktok instagram reel reels stream video videos film podcast fun
  tonight tomorrow later work subtitles captions transcription reference live ableton logic serato rekordbox
  service services mass sunday monday tuesday wednesday thursday friday saturday weekend christmas birthday anniversary
  reception ceremony graduation assembly talent musical theatre theater busking jam session lessons exam exams homework
  assignment presentation slideshow montage trailer ad advert commercial game client clients kids children friends mixtape
  radio club festival tour demo sampler mpc daw fl reaper premiere resolve dub choreography ballet gym research`.split(
    /\s+/,
  ),
);
const OWNERS = new Set(['a', 'an', 'my', 'our', 'his', 'her', 'their', 'some']);
/** After "for" they name a stretch of the recording. */
const STRETCHES =
  /^(\d{1,3}s?|\d+(st|nd|rd|th)|first|second|last|chorus|bridge|hook|drop|bars?|minute|moment|while|section|part|end|start|beginning|half|bit)$/;

const REMARK = new RegExp(
  `^(${[
    '(im|i am|we are|were) (a|an|\\w+ing|new|in|on)',
    '(i|we) (have|play|teach|run|sing|dj|produce|edit|recorded|got)',
    '(ive|weve|got a|working on|doing a|editing|learning|prepping)',
    '(its|it is|this is|this ones) for',
    '(my|our|this) (\\w+ ){1,2}(is|are|was|has|have|got|sounds|wants? to|needs? to|will)',
    '(theres|there is|its|it is) (a lot|lots|loads|a ton|some|a|an|really|very|so|super|pretty|noisy|background)',
    '(drummer|bassist|guitarist|singer|dj|producer|podcaster|teacher|editor) here',
  ].join('|')})\\b`,
);
/** These lead up to the request itself: "I'm trying to get the drums". */
const APPROACHES =
  /\b(trying|looking|hoping|wondering|wanting|going|needing|asking|removing|isolating|extracting|keeping)\b/;

const INTENTION =
  /^(?:i |we |id |im |i am |i would |were )?(?:want to|wanna|need to|like to|have to|plan to|gonna|going to|trying to|tryna|will|ill) (\w+)/;
const DOING =
  /^(making|doing|building|putting|working|practi[cs]ing|rehearsing|recording|covering|remixing|transcribing|playing|teaching|performing|using|preparing)\b/;
const MUSICIANS_VERBS = new Set(
  'play sing rap record learn practice practise use put jam perform dance drum'.split(' '),
);

function beginsPurpose([word, ...following]: Token[]): boolean {
  if (word?.phrase !== 'for') return false;
  const next = following.slice(0, 4);
  const stop = next.findIndex(({ role }) => role === 'comma' || role === 'stop');
  const near = stop < 0 ? next : next.slice(0, stop);
  if (near[0]?.phrase === 'me') return false;
  const first = near[0]?.phrase ?? '';
  return OWNERS.has(first) || /\w{3}ing$/.test(first) || near.some(({ phrase }) => OCCASIONS.has(phrase));
}

function beginsRemark(tokens: Token[]): boolean {
  const end = tokens.findIndex(({ role }) => role === 'comma' || role === 'stop');
  const sentence = tokens.slice(0, end < 0 ? undefined : end);
  const words = sentence.map(({ phrase }) => phrase).join(' ');
  const opening = REMARK.exec(words)?.[0];
  if (opening !== undefined && !APPROACHES.test(opening)) return true;
  if (DOING.test(words) && !sentence.some(isNamedSound)) return true;
  // With any other verb and a sound, it may be the request: "I want to banish the vocals".
  const verb = INTENTION.exec(words)?.[1];
  return verb !== undefined && (MUSICIANS_VERBS.has(verb) || (!sentence.some(isNamedSound) && verb !== 'hear'));
}

/** English begins its reasons and remarks with words that are mostly padding, so the words after them decide. */
export function markAsides(tokens: Token[]): Token[] {
  // Words that name no sound may all be the name of one: "there is a dog barking".
  const asks = tokens.some((token) => isNamedSound(token) || token.role === 'clean');
  let beginsSentence = asks;
  let afterFor = false;
  let afterSo = false;
  return tokens.flatMap((token, index): Token | Token[] => {
    const ahead = tokens.slice(index);
    const wasFirst = beginsSentence;
    const isMark = token.role === 'comma' || token.role === 'stop';
    beginsSentence = (asks && isMark) || (beginsSentence && isPadding(token));
    afterFor = !isMark && (afterFor || (token.role === 'purpose' && token.phrase.endsWith(' for')));
    afterSo =
      !isMark && token.role !== 'except' && (afterSo || (token.role === 'purpose' && token.phrase.startsWith('so ')));
    if (wasFirst && beginsRemark(ahead)) {
      beginsSentence = false;
      return [{ ...token, role: 'aside', sound: undefined }, token];
    }
    // "No drums im practising"
    const runsOn =
      asks && /^(im|i|we)$/.test(token.phrase) && tokens.slice(0, index).some(isNamedSound) && beginsRemark(ahead);
    if (runsOn || beginsPurpose(ahead)) {
      afterFor = true;
      return { ...token, role: 'purpose' };
    }
    // "So I can write my own verse" names no stretch of the recording.
    if (afterSo && /^(verses?|intro|outro)$/.test(token.phrase)) return { ...token, role: 'unknown' };
    return afterFor && STRETCHES.test(token.phrase) ? { ...token, role: 'time' } : token;
  });
}

import {
  type DescriptionAction,
  type Leaning,
  type Offer,
  stemsInWords,
  suggestionsFor,
  understandDescription,
} from '../description/index.ts';
import { StemhouseError, type Suggestion } from '../errors.ts';
import type { Formula, PlannedOutput } from './formula.ts';
import { furtherSounds, listOf, standardSounds, takesFreeText } from './offer.ts';
import type { StemSources } from './stem-sources.ts';
import type { StemName } from './stems.ts';

export interface Outputs {
  outputs: PlannedOutput[];
  /** The words for a text-queried model, whose estimate is the part `target`. */
  query?: string;
  note?: string;
}

function targetAndResidual({ parts, rest }: Formula, action: DescriptionAction): PlannedOutput[] {
  const targetIsRest = rest !== (action === 'remove');
  return [
    { name: 'target', parts, rest: targetIsRest },
    { name: 'residual', parts, rest: !targetIsRest },
  ];
}

const offerOf = (sources: StemSources): Offer => ({ standard: standardSounds(sources), own: furtherSounds(sources) });

/** Those who describe a sound may never have heard of a model, so a refusal speaks of sounds alone. */
function soundsOf({ standard, own }: Offer): string {
  return stemsInWords([...standard, ...own.map(({ stem }) => stem)]);
}

function notUnderstood(reason: string, leaning: Leaning, offer: Offer): StemhouseError {
  const message = soundsOf(offer) ? `${reason} These can be isolated: ${soundsOf(offer)}.` : reason;
  return new StemhouseError('description_not_understood', message, { suggestions: suggestionsFor(leaning, offer) });
}

function unavailable(what: string, leaning: Leaning, offer: Offer, isChosen: boolean): StemhouseError {
  const [lack, able] = isChosen ? ['The chosen model cannot', 'It'] : ['No installed model can', 'What is installed'];
  const message = `${lack} isolate ${what}.${soundsOf(offer) ? ` ${able} can isolate ${soundsOf(offer)}.` : ''}`;
  return new StemhouseError('stem_unavailable', message, { suggestions: suggestionsFor(leaning, offer) });
}

export function describedOutputs(description: string, sources: StemSources): Outputs {
  const offer = offerOf(sources);
  const understood = understandDescription(description, offer.own);
  if (understood.kind === 'refused') throw notUnderstood(understood.reason, understood.leaning, offer);
  const { action } = understood;
  if (understood.kind === 'query') {
    const { query, leaning } = understood;
    if (!takesFreeText(sources.direct)) throw unavailable(`"${query}"`, leaning, offer, sources.named);
    return { outputs: targetAndResidual({ parts: ['target'], rest: false }, action), query };
  }

  const { sounds, note } = understood;
  const formula = sources.formulaOf(sounds);
  if (formula.parts.length === 0) {
    throw notUnderstood('Those sounds are the whole mix. Leave one out.', { sounds, apart: true }, offer);
  }
  const missing = sources.missing(sounds);
  const noted = note && { note: note.text };
  if (missing.length === 0) return { outputs: targetAndResidual(formula, action), ...noted };
  if (!takesFreeText(sources.direct))
    throw unavailable(listOf(missing, 'or'), { sounds, action }, offer, sources.named);
  const outputs = targetAndResidual({ parts: ['target'], rest: formula.rest }, action);
  return { outputs, query: stemsInWords(formula.parts), ...noted };
}

export interface DescriptionReading {
  action: DescriptionAction;
  /** Empty for a sound that only a text-queried model takes. */
  sounds: StemName[];
  /** What may have been meant instead. */
  suggestions: Suggestion[];
}

/** How the words of a description that can be planned were read. */
export function readingWith(description: string, sources: StemSources): DescriptionReading {
  const offer = offerOf(sources);
  const understood = understandDescription(description, offer.own);
  if (understood.kind === 'refused') throw notUnderstood(understood.reason, understood.leaning, offer);
  if (understood.kind === 'query') return { action: understood.action, sounds: [], suggestions: [] };
  const { action, sounds, note } = understood;
  return { action, sounds, suggestions: note?.leaning ? suggestionsFor(note.leaning, offer) : [] };
}

import { type DescriptionAction, understandDescription } from '../description/index.ts';
import { StemhouseError } from '../errors.ts';
import type { Formula, PlannedOutput } from './formula.ts';
import { listOf, standardSounds, takesFreeText, unavailable } from './offer.ts';
import type { StemSources } from './stem-sources.ts';
import type { StemName } from './stems.ts';

export interface Outputs {
  outputs: PlannedOutput[];
  /** The words for a text-queried model, whose estimate is the part `target`. */
  query?: string;
}

function targetAndResidual({ parts, rest }: Formula, action: DescriptionAction): PlannedOutput[] {
  const targetIsRest = rest !== (action === 'remove');
  return [
    { name: 'target', parts, rest: targetIsRest },
    { name: 'residual', parts, rest: !targetIsRest },
  ];
}

export function describedOutputs(description: string, sources: StemSources): Outputs {
  const understood = understandDescription(description);
  if (understood.kind === 'refused') {
    const sounds = standardSounds(sources);
    const offer = sounds.length > 0 ? ` These can be isolated: ${listOf(sounds, 'and')}.` : '';
    throw new StemhouseError('description_not_understood', understood.reason + offer);
  }

  let missing: StemName[] = [];
  if (understood.kind === 'sounds') {
    const formula = sources.formulaOf(understood.sounds);
    if (formula.parts.length === 0) {
      throw new StemhouseError('description_not_understood', 'Those sounds are the whole mix. Leave one out.');
    }
    missing = sources.missing(understood.sounds);
    if (missing.length === 0) return { outputs: targetAndResidual(formula, understood.action) };
    if (takesFreeText(sources.direct)) {
      const outputs = targetAndResidual({ parts: ['target'], rest: formula.rest }, understood.action);
      return { outputs, query: listOf(formula.parts, 'and') };
    }
  } else if (takesFreeText(sources.direct)) {
    const outputs = targetAndResidual({ parts: ['target'], rest: false }, understood.action);
    return { outputs, query: understood.query };
  }
  throw unavailable(understood.kind === 'query' ? `"${understood.query}"` : listOf(missing, 'or'), sources);
}

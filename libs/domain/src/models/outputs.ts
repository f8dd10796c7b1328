import { type DescriptionAction, KNOWN_SOUNDS, type KnownSound, understandDescription } from '../description/index.ts';
import { StemhouseError } from '../errors.ts';
import { type SeparationOptions, stemNames } from '../separation-options.ts';
import { type ModelManifest, sourceStem } from './manifest.ts';
import type { StemName } from './stems.ts';

/** A signal made of estimates: their sum, or with `rest` what they leave of the input. */
interface Formula {
  parts: StemName[];
  rest: boolean;
}

export interface PlannedOutput extends Formula {
  name: StemName;
}

export interface Outputs {
  outputs: PlannedOutput[];
  /** The words for a text-queried model, whose estimate is the part `target`. */
  query?: string;
}

const BAND: StemName[] = ['drums', 'bass', 'vocals'];
const SIX_STEM_BAND: StemName[] = [...BAND, 'guitar', 'piano'];

const listOf = (names: readonly string[], word: string): string =>
  [names.slice(0, -1).join(', '), names.at(-1)].filter(Boolean).join(` ${word} `);

/** `instrumental`, `other` and `noise` mean "the rest". As subtractions they make the stems sum to the input. */
function formulaOf(sounds: readonly StemName[], band: StemName[]): Formula {
  const [leftOut, ...others] = sounds.flatMap((sound): StemName[][] =>
    sound === 'instrumental' ? [['vocals']] : sound === 'noise' ? [['speech']] : sound === 'other' ? [band] : [],
  );
  if (!leftOut) return { parts: [...sounds], rest: false };
  const parts = leftOut.filter((part) => !sounds.includes(part) && others.every((set) => set.includes(part)));
  return { parts, rest: true };
}

/** Each of the parts that none of the models gives. */
function missingParts(parts: StemName[], models: readonly ModelManifest[]): StemName[] {
  return [...new Set(parts)].filter((part) => !models.some((manifest) => sourceStem(manifest, part)));
}

/** The sounds that a description can name with these models, apart from any that a text-queried one takes. */
export function isolatableSounds(models: readonly ModelManifest[]): KnownSound[] {
  return KNOWN_SOUNDS.filter((sound) => missingParts(formulaOf([sound], BAND).parts, models).length === 0);
}

export function takesFreeText(models: readonly ModelManifest[]): boolean {
  return models.some(({ stems }) => stems.includes('target'));
}

/** `named` says whether the user chose these models, or they are all that is installed. */
function unavailable(what: string, models: readonly ModelManifest[], named: boolean, advice = ''): StemhouseError {
  const ids = models.map(({ id }) => id).sort();
  const sounds: string[] = isolatableSounds(models);
  if (takesFreeText(models)) sounds.push('a sound named in a description');
  const [lack, able] = !named
    ? ['No installed model can', `What is installed (${ids.join(', ')})`]
    : ids.length > 1
      ? [`Models ${listOf(ids, 'and')} cannot`, 'They']
      : [`Model ${ids.join()} cannot`, 'It'];
  const offer = sounds.length > 0 ? ` ${able} can isolate ${listOf(sounds, 'and')}.` : '';
  return new StemhouseError('stem_unavailable', `${lack} isolate ${what}.${offer}${advice}`);
}

function targetAndResidual({ parts, rest }: Formula, action: DescriptionAction): PlannedOutput[] {
  const targetIsRest = rest !== (action === 'remove');
  return [
    { name: 'target', parts, rest: targetIsRest },
    { name: 'residual', parts, rest: !targetIsRest },
  ];
}

function describedOutputs(description: string, models: readonly ModelManifest[], named: boolean): Outputs {
  const understood = understandDescription(description);
  if (understood.kind === 'refused') {
    const sounds = isolatableSounds(models);
    const offer = sounds.length > 0 ? ` These can be isolated: ${listOf(sounds, 'and')}.` : '';
    throw new StemhouseError('description_not_understood', understood.reason + offer);
  }

  let missing: StemName[] = [];
  if (understood.kind === 'sounds') {
    const formula = formulaOf(understood.sounds, BAND);
    if (formula.parts.length === 0) {
      throw new StemhouseError('description_not_understood', 'Those sounds are the whole mix. Leave one out.');
    }
    missing = missingParts(formula.parts, models);
    if (missing.length === 0) return { outputs: targetAndResidual(formula, understood.action) };
    if (takesFreeText(models)) {
      const outputs = targetAndResidual({ parts: ['target'], rest: formula.rest }, understood.action);
      return { outputs, query: listOf(formula.parts, 'and') };
    }
  } else if (takesFreeText(models)) {
    const outputs = targetAndResidual({ parts: ['target'], rest: false }, understood.action);
    return { outputs, query: understood.query };
  }
  throw unavailable(understood.kind === 'query' ? `"${understood.query}"` : listOf(missing, 'or'), models, named);
}

/** How each delivered stem is made from what `models` can estimate. Throws if one cannot be. */
export function planOutputs(options: SeparationOptions, models: readonly ModelManifest[], named: boolean): Outputs {
  const delivered = stemNames(options);
  if (options.description !== undefined) {
    const { outputs, ...query } = describedOutputs(options.description, models, named);
    return { outputs: outputs.filter(({ name }) => delivered.includes(name)), ...query };
  }
  const band = options.stems === 6 ? SIX_STEM_BAND : BAND;
  const outputs = delivered.map((name) => ({ name, ...formulaOf([name], band) }));
  const missing = missingParts(
    outputs.flatMap(({ parts }) => parts),
    models,
  );
  if (missing.length === 0) return { outputs };
  // A model of `other` alone, as MDX-Net has them.
  if (options.single_stem === 'other' && options.stems !== 6 && missingParts(['other'], models).length === 0) {
    return { outputs: [{ name: 'other', parts: ['other'], rest: false }] };
  }
  const twoStemsWouldDo = named && !options.single_stem && missingParts(['vocals'], models).length === 0;
  throw unavailable(listOf(missing, 'or'), models, named, twoStemsWouldDo ? ' Ask for fewer stems.' : '');
}

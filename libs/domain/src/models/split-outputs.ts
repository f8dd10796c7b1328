import { StemhouseError } from '../errors.ts';
import type { PlannedOutput } from './formula.ts';
import { listOf, possibleSplits } from './offer.ts';
import { estimatedStems, ownStems, restStem, stemVocabulary } from './own-stems.ts';
import type { StemSources } from './stem-sources.ts';
import type { StemName } from './stems.ts';

function noSplitter(stem: StemName, sources: StemSources): StemhouseError {
  const offers = possibleSplits(sources.models).map((split) => `${split.stem} into ${listOf(split.parts, 'and')}`);
  const offer = offers.length > 0 ? ` What can be split: ${offers.join('; ')}.` : '';
  return new StemhouseError('stem_unavailable', `No installed model can split ${stem}.${offer}`);
}

function notDelivered(stem: StemName, outputs: PlannedOutput[], sources: StemSources): StemhouseError {
  if (sources.splittersOf(stem).length === 0 && !sources.direct.some(({ input }) => input === stem)) {
    return noSplitter(stem, sources);
  }
  const names = outputs.map(({ name }) => name);
  const whole = stemVocabulary(sources.models).find((entry) => entry.stem === stem)?.partOf;
  const advice = whole !== undefined && names.includes(whole) ? ` Split ${whole} too.` : '';
  const message = `There is no stem ${stem} to split. The stems are: ${names.join(', ')}.${advice}`;
  return new StemhouseError('unsupported_option', message);
}

/** The outputs with the parts of `whole` in its place. */
function splitOne(outputs: PlannedOutput[], whole: PlannedOutput, sources: StemSources): PlannedOutput[] {
  const splitters = sources.splittersOf(whole.name);
  const clashes = (stem: StemName): boolean => outputs.some(({ name }) => name === stem);
  const manifest = splitters.find((splitter) => !ownStems(splitter).some(clashes));
  if (!manifest) {
    const clash = splitters.flatMap(ownStems).find(clashes);
    if (clash === undefined) throw noSplitter(whole.name, sources);
    throw new StemhouseError('unsupported_option', `Splitting ${whole.name} would give two stems the name ${clash}.`);
  }
  sources.chain(manifest, { parts: whole.parts, rest: whole.rest });

  // One stem stays the input minus the very numbers that the others deliver, so that they sum to it exactly.
  const names = ownStems(manifest);
  const partsOfWhole = names.map((name) =>
    whole.rest && name === restStem(manifest)
      ? { name, parts: [...whole.parts, ...estimatedStems(manifest)], rest: true }
      : { name, parts: [name], rest: false },
  );
  const renamed = (part: StemName): StemName[] => (!whole.rest && whole.parts.join() === part ? names : [part]);
  return outputs.flatMap((output) =>
    output === whole ? partsOfWhole : [{ ...output, parts: output.parts.flatMap(renamed) }],
  );
}

/** Replaces each of `stems` by its parts. One of them can be a part of another, and their order does not matter. */
export function splitOutputs(outputs: PlannedOutput[], stems: StemName[], sources: StemSources): PlannedOutput[] {
  const [first] = stems;
  if (first === undefined) return outputs;
  const whole = outputs.find(({ name }) => stems.includes(name));
  if (!whole) throw notDelivered(first, outputs, sources);
  const others = stems.filter((stem) => stem !== whole.name);
  return splitOutputs(splitOne(outputs, whole, sources), others, sources);
}

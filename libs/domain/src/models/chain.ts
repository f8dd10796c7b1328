import { StemhouseError } from '../errors.ts';
import type { SeparationOptions } from '../separation-options.ts';
import type { Formula } from './formula.ts';
import type { ModelManifest } from './manifest.ts';
import { estimatedStems, restStem } from './own-stems.ts';
import { passesOf } from './picker.ts';
import type { Link } from './stem-sources.ts';
import type { StemName } from './stems.ts';

/** A chained model that takes at most this share of HTDemucs's time comes with the job. A whole pass would overcharge. */
const INCLUDED_COST = 0.25;

export interface Step extends Link {
  /** Those that are taken from the model. */
  stems: StemName[];
  /** The name of what they leave of its input, if that is needed. */
  rest?: StemName;
}

/** Of the links, only what the outputs need, and the estimates that must first be made from the input itself. */
export function stepsFor(outputs: Formula[], links: Link[]): { first: StemName[]; steps: Step[] } {
  let needed = outputs.flatMap(({ parts }) => parts);
  const steps: Step[] = [];
  for (const link of links.toReversed()) {
    const rest = restStem(link.manifest);
    const needsRest = needed.includes(rest);
    const stems = estimatedStems(link.manifest).filter((stem) => needsRest || needed.includes(stem));
    if (stems.length === 0) continue;
    steps.unshift({ ...link, stems, ...(needsRest && { rest }) });
    needed = [...link.input.parts, ...needed.filter((stem) => stem !== rest && !stems.includes(stem))];
  }
  const first = [...new Set(needed)];
  const names = [...first, ...steps.flatMap(({ stems, rest }) => [...stems, rest ?? []].flat())];
  const repeated = names.find((name, index) => names.indexOf(name) < index);
  if (repeated) throw new StemhouseError('unsupported_option', `Two of the models that this needs give ${repeated}.`);
  return { first, steps };
}

/** What a chained model adds to a plan's passes, and so to its price. */
export function chainedPasses(manifest: ModelManifest, stemCount: number, options: SeparationOptions): number {
  return manifest.relative_cost <= INCLUDED_COST ? 0 : passesOf(manifest, stemCount, options);
}

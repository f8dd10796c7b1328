import { StemhouseError } from '../errors.ts';
import { BAND, type Formula, leftOutOf, unionOf } from './formula.ts';
import { type ModelManifest, publishedScore, sourceStem } from './manifest.ts';
import { estimatedStems, hasOwnStems, ownStems, restStem } from './own-stems.ts';
import { isStandardStem, type StemName } from './stems.ts';

/** A model that hears what earlier ones found. */
export interface Link {
  manifest: ModelManifest;
  input: Formula;
}

export interface Cast {
  /** The models that hear the input, whatever they expect. */
  direct: readonly ModelManifest[];
  /** Whether the user chose those, or they are what is installed. */
  named: boolean;
  /** Models with stems of their own, the best first, which are brought in for what `direct` cannot give. */
  reserves: readonly ModelManifest[];
}

function meanScore(manifest: ModelManifest): number {
  const scores = ownStems(manifest).flatMap((stem) => publishedScore(manifest, stem) ?? []);
  return scores.reduce((sum, score) => sum + score / scores.length, 0);
}

/** The cast when no model is named. Its reserves are in order of mean score, then time, then id. */
export function castOf(installed: readonly ModelManifest[]): Cast {
  const reserves = installed
    .filter(hasOwnStems)
    .sort((a, b) => meanScore(b) - meanScore(a) || a.relative_cost - b.relative_cost || (a.id < b.id ? -1 : 1));
  return { direct: installed.filter((manifest) => !hasOwnStems(manifest)), named: false, reserves };
}

/** Finds how stems are made for one plan, and keeps the chain of models that this takes. */
export class StemSources {
  readonly named: boolean;
  /** Those that the first stage may pick from. */
  readonly direct: ModelManifest[];
  /** Each comes after those whose stems it hears. */
  readonly links: Link[] = [];
  readonly #cast: Cast;

  constructor(cast: Cast) {
    this.#cast = cast;
    this.named = cast.named;
    this.direct = [...cast.direct];
  }

  /** Every model that could take part. */
  get models(): ModelManifest[] {
    return [...this.#cast.direct, ...this.#cast.reserves];
  }

  /** Those that an error can blame: the named ones, or else all. */
  get chosen(): readonly ModelManifest[] {
    return this.named ? this.#cast.direct : this.models;
  }

  /** The estimates that these stems need and that no model gives. */
  missing(stems: readonly StemName[], band = BAND): StemName[] {
    const trial = new StemSources(this.#cast);
    const { parts } = unionOf(
      stems.map((stem) => {
        const leftOut = leftOutOf(stem, band);
        return { parts: [...(leftOut ?? [stem])], rest: leftOut !== undefined };
      }),
    );
    return parts.filter((part) => !trial.#find(part, []));
  }

  /** The stems together. None of them may be `missing`. */
  formulaOf(stems: readonly StemName[], band = BAND): Formula {
    const formulas = stems.map((stem): Formula => {
      const leftOut = leftOutOf(stem, band);
      if (!leftOut) return this.#find(stem, []) ?? { parts: [stem], rest: false };
      for (const part of leftOut) this.#find(part, []);
      return { parts: [...leftOut], rest: true };
    });
    return unionOf(formulas, (stem) => this.#partsOf(stem));
  }

  /** The models that could split a stem, the best first. */
  splittersOf(stem: StemName): ModelManifest[] {
    return this.#cast.reserves.filter(({ input }) => input === stem);
  }

  /** Has a model hear `input`, which makes each of its stems an estimate. */
  chain(manifest: ModelManifest, input: Formula): void {
    if (this.links.some((link) => link.manifest.id === manifest.id)) {
      throw new StemhouseError('unsupported_option', `Model ${manifest.id} would have to run twice.`);
    }
    this.links.push({ manifest, input });
  }

  #partsOf(stem: StemName): StemName[] {
    const link = this.links.find(({ input }) => !input.rest && input.parts.join() === stem);
    return link ? ownStems(link.manifest) : [];
  }

  /** `above` are the stems that wait for this one, so that models which expect each other's stems end the search. */
  #find(stem: StemName, above: StemName[]): Formula | undefined {
    if (above.includes(stem)) return undefined;
    const leftOut = leftOutOf(stem, BAND);
    if (leftOut) {
      const isFound = leftOut.every((part) => this.#find(part, [...above, stem]));
      return isFound ? { parts: [...leftOut], rest: true } : undefined;
    }
    const estimate = { parts: [stem], rest: false };
    const gives = (manifest: ModelManifest): boolean => ownStems(manifest).includes(stem);
    // A standard stem has to be an estimate, since `other` and `instrumental` are what it leaves.
    const leaves = (manifest: ModelManifest): boolean =>
      !isStandardStem(stem) && manifest.stems.length > 1 && restStem(manifest) === stem;

    for (const models of [this.#cast.direct, this.#cast.reserves.filter(({ input }) => input === undefined)]) {
      const leaver = models.find(leaves);
      const found = leaver ? [leaver] : models.filter((manifest) => sourceStem(manifest, stem));
      if (found.length === 0) continue;
      this.direct.push(...found.filter((manifest) => !this.direct.includes(manifest)));
      return leaver ? { parts: estimatedStems(leaver), rest: true } : estimate;
    }
    if (this.links.some(({ manifest }) => gives(manifest))) return estimate;
    for (const manifest of this.#cast.reserves.filter(gives)) {
      const input = manifest.input === undefined ? undefined : this.#find(manifest.input, [...above, stem]);
      if (!input) continue;
      this.chain(manifest, input);
      return estimate;
    }
    return undefined;
  }
}

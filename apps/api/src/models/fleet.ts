import {
  type ModelManifest,
  planSeparation,
  type SeparationOptions,
  type SeparationPlan,
  StemhouseError,
} from '#domain';

const KEPT_PLANS = 100;

/** The workers' models at one moment, and which of them may be sold. */
export class Fleet {
  readonly offered: ModelManifest[];
  readonly withheld: ModelManifest[];
  /** By their options, of which a few sets make up most orders. */
  private readonly plans = new Map<string, SeparationPlan>();

  constructor(
    readonly revision: string,
    models: ModelManifest[],
    maySell: (manifest: ModelManifest) => boolean,
  ) {
    this.offered = models.filter(maySell);
    this.withheld = models.filter((manifest) => !maySell(manifest));
  }

  /** Throws a 422 that says what can be done instead. The plan is shared, and must not be changed. */
  plan(options: SeparationOptions): SeparationPlan {
    try {
      const key = JSON.stringify(options);
      const plan = this.plans.get(key) ?? planSeparation(options, this.offered);
      if (this.plans.size >= KEPT_PLANS) this.plans.clear();
      this.plans.set(key, plan);
      return plan;
    } catch (error) {
      const needed = this.withheldModelsFor(options);
      if (needed.length === 0) throw error;
      // One who only described a sound has chosen no model, and their names would mean nothing.
      if (error instanceof StemhouseError && error.suggestions && !options.model && !options.ensemble) {
        const message = 'That sound needs a model which this service has no licence to sell.';
        throw new StemhouseError('model_not_licensed', message, { suggestions: error.suggestions });
      }
      const offer = this.offered.map(({ id }) => id).join(', ') || 'none';
      throw new StemhouseError(
        'model_not_licensed',
        `This needs ${needed.join(' and ')}, which this service has no licence to sell. The models on offer are: ${offer}.`,
      );
    }
  }

  canPlan(options: SeparationOptions): boolean {
    return tryPlan(options, this.offered) !== undefined;
  }

  private withheldModelsFor(options: SeparationOptions): string[] {
    const used = tryPlan(options, [...this.offered, ...this.withheld])?.models ?? [];
    return this.withheld.map(({ id }) => id).filter((id) => used.some((model) => model.id === id));
  }
}

function tryPlan(options: SeparationOptions, models: ModelManifest[]): SeparationPlan | undefined {
  try {
    return planSeparation(options, models);
  } catch (error) {
    if (error instanceof StemhouseError) return undefined;
    throw error;
  }
}

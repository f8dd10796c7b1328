import { Injectable } from '@nestjs/common';
import { installedManifestSchema, type ModelManifest, StemhouseError } from '#domain';
import { Database, type Logger, type Queryable, readFleet } from '#platform';
import { type ApiConfig, InjectConfig } from '../api-config.ts';
import { hasLiveStripeKey } from '../billing/billing-config.ts';
import { InjectLogger } from '../platform.module.ts';
import { Fleet } from './fleet.ts';

const FIRST_WORKER_RETRY_SECONDS = 15;

/** Keeps the fleet's models parsed. The copy is checked by revision at each use, so it is never stale. */
@Injectable()
export class FleetService {
  private latest: Fleet | undefined;

  constructor(
    @InjectConfig() private readonly config: ApiConfig,
    @InjectLogger() private readonly logger: Logger,
    private readonly database: Database,
  ) {}

  /** A caller that has read the revision along with something else saves the query. */
  async current(database: Queryable = this.database.client, revision?: string | null): Promise<Fleet> {
    const known = this.latest;
    if (known && known.revision === revision) return known;
    const record = await readFleet(database, known?.revision);
    if (record?.manifests) return (this.latest = this.load(record.revision, record.manifests));
    if (record && known) return known;
    throw new StemhouseError('service_unavailable', 'No worker has said yet which models it has. Try again shortly.', {
      retryAfterSeconds: FIRST_WORKER_RETRY_SECONDS,
    });
  }

  private load(revision: string, manifests: unknown[]): Fleet {
    // During a release, a newer worker can announce a kind of model that this replica does not know.
    const models = manifests.flatMap((manifest) => installedManifestSchema.safeParse(manifest).data ?? []);
    const fleet = new Fleet(revision, models, (manifest) => this.maySell(manifest));
    if (fleet.withheld.length > 0) {
      const withheld = fleet.withheld.map(({ id }) => id);
      this.logger.warn({ withheld }, 'Models with no commercial grant are not offered. See MODEL_RIGHTS_HELD');
    }
    return fleet;
  }

  private maySell({ id, commercial_use }: ModelManifest): boolean {
    return commercial_use || !hasLiveStripeKey(this.config) || this.config.MODEL_RIGHTS_HELD.includes(id);
  }
}

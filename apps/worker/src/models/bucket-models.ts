import { DISABLED_FILE_NAME, MANIFEST_FILE_NAME } from '#audio';
import { installedManifestSchema, type ModelFile, type ModelManifest } from '#domain';
import type { BucketObject, Database, Logger, ModelBucket } from '#platform';

export interface BucketContents {
  /** Those that are whole, valid and not disabled. */
  models: ModelManifest[];
  disabled: string[];
  /** Names one upload of a file together with the hash that it should have. */
  fingerprintOf: (id: string, file: ModelFile) => string;
}

const MAX_TEXT_BYTES = 1 << 20;

function parseManifest(text: string, id: string): ModelManifest | string {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    return 'its manifest is not JSON';
  }
  const { data, error } = installedManifestSchema.safeParse(json);
  if (error) return error.issues.map(({ path, message }) => `${path.join('.')}: ${message}`).join('; ');
  return data.id === id ? data : `its id is ${data.id}, which must be the folder's name`;
}

/** Reads which models the bucket holds. One bad model is left out, and never takes the others with it. */
export class BucketModels {
  readonly #texts = new Map<string, { version: string; text: string }>();
  #faults = new Set<string>();

  constructor(
    readonly bucket: ModelBucket,
    private readonly database: Database,
    private readonly logger: Logger,
  ) {}

  async read(signal: AbortSignal): Promise<BucketContents> {
    const objects = await this.bucket.list(signal);
    const rejected = new Set((await this.database.client.rejectedModelFile.findMany()).map((row) => row.fingerprint));
    const fingerprintOf = (id: string, { name, sha256 = '' }: ModelFile): string =>
      `${id}/${name} ${objects.get(`${id}/${name}`)?.version ?? ''} ${sha256}`;
    // `aws s3 sync` can finish a manifest long before the weights beside it.
    const fileFault = (id: string, file: ModelFile): string[] => {
      const sizeBytes = objects.get(`${id}/${file.name}`)?.sizeBytes;
      if (sizeBytes === undefined) return [`${file.name} is missing`];
      const differs = sizeBytes !== (file.size_bytes ?? sizeBytes) || rejected.has(fingerprintOf(id, file));
      return differs ? [`${file.name} does not match the manifest`] : [];
    };

    const list = await this.#text(DISABLED_FILE_NAME, objects.get(DISABLED_FILE_NAME), signal);
    const disabled = list.toLowerCase().split(/\s+/).filter(Boolean);
    const models: ModelManifest[] = [];
    const faults = new Set<string>();
    for (const [key, object] of objects) {
      const [id = '', ...rest] = key.split('/');
      if (rest.join('/') !== MANIFEST_FILE_NAME || disabled.includes(id)) continue;
      const manifest = parseManifest(await this.#text(key, object, signal), id);
      const [fault] = typeof manifest === 'string' ? [manifest] : manifest.files.flatMap((file) => fileFault(id, file));
      if (fault !== undefined) faults.add(`Model ${id} in the bucket is not offered: ${fault}`);
      else if (typeof manifest !== 'string') models.push(manifest);
    }
    for (const fault of faults) if (!this.#faults.has(fault)) this.logger.warn(fault);
    this.#faults = faults;
    return { models, disabled, fingerprintOf };
  }

  /** Withdraws a model from every worker's view, until the file or its manifest is uploaded again. */
  async reject(fingerprint: string): Promise<void> {
    await this.database.client.rejectedModelFile.createMany({ data: { fingerprint }, skipDuplicates: true });
  }

  async #text(key: string, object: BucketObject | undefined, signal: AbortSignal): Promise<string> {
    if (!object || object.sizeBytes > MAX_TEXT_BYTES) return '';
    const known = this.#texts.get(key);
    if (known?.version === object.version) return known.text;
    const text = await this.bucket.readText(key, signal);
    this.#texts.set(key, { version: object.version, text });
    return text;
  }
}

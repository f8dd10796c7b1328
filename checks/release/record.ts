// Records this checkout as a release, under the version in package.json.
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import manifest from '#package.json' with { type: 'json' };
import { dataPath, surfacePath } from './releases.ts';
import { formatSurface, loadProduct, surfaceOf } from './surface/read-surface.ts';
import { recordData } from './upgrade/record-data.ts';

const { version } = manifest;
if (existsSync(surfacePath(version))) {
  console.error(`${version} is recorded already. Raise the version in package.json first.`);
  process.exit(1);
}
mkdirSync(dirname(surfacePath(version)), { recursive: true });
await recordData(dataPath(version));
writeFileSync(surfacePath(version), formatSurface(surfaceOf(await loadProduct())));
console.log(`Recorded ${version} in ${dirname(surfacePath(version))}. Commit it.`);

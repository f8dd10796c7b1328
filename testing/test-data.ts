import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export const repositoryRoot = fileURLToPath(new URL('..', import.meta.url));

const dataFolder = resolve(repositoryRoot, process.env.STEMHOUSE_TEST_DATA ?? '../shared/data');

export const hasTestData = existsSync(dataFolder);

/** A path in the folder of real audio, which is not part of the repository. */
export const testDataPath = (...parts: string[]): string => join(dataFolder, ...parts);

import { readdirSync } from 'node:fs';
import { join } from 'node:path';

const FOLDER = join(import.meta.dirname, 'releases');

export const recordedVersions = (): string[] => readdirSync(FOLDER).sort();

export const surfacePath = (version: string): string => join(FOLDER, version, 'surface.jsonl');

export const dataPath = (version: string): string => join(FOLDER, version, 'data.tar.gz');

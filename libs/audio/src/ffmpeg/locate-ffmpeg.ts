import { execFile } from 'node:child_process';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { StemhouseError } from '#domain';
import { childEnvironment } from '../processes/child-environment.ts';

export interface FfmpegInstallation {
  path: string;
  version: string;
  /** Older than ffmpeg 4.2: good enough for one's own files, but missing years of fixes for strangers' files. */
  legacy: boolean;
}

const OLDEST_CURRENT_LIBAVFORMAT = { major: 58, minor: 29 };
const VERSION_TIMEOUT_MS = 30_000;

const require = createRequire(import.meta.url);
const searches = new Map<string, Promise<FfmpegInstallation | undefined>>();

/** Only the program is used: these packages are under the GPL, so none of their code is loaded. */
function pathFromPackage(name: string): string | undefined {
  try {
    return join(dirname(require.resolve(`${name}/package.json`)), 'ffmpeg');
  } catch {
    return undefined; // An optional dependency that is not installed.
  }
}

async function inspect(path: string | undefined): Promise<FfmpegInstallation | undefined> {
  if (!path) return undefined;
  const options = { env: childEnvironment(), timeout: VERSION_TIMEOUT_MS, killSignal: 'SIGKILL' } as const;
  const answer = await promisify(execFile)(path, ['-version'], options).catch(() => undefined);
  const match = /^ffmpeg version (\S+).*^libavformat\s+(\d+)\.\s*(\d+)/ms.exec(answer?.stdout ?? '');
  if (!match) return undefined;
  const { major, minor } = OLDEST_CURRENT_LIBAVFORMAT;
  return { path, version: match[1]!, legacy: (Number(match[2]) - major || Number(match[3]) - minor) < 0 };
}

async function search(configuredPath: string): Promise<FfmpegInstallation | undefined> {
  if (configuredPath) return inspect(configuredPath);
  return (
    (await inspect(pathFromPackage('ffmpeg-static'))) ??
    (await inspect('ffmpeg')) ??
    (await inspect(pathFromPackage(`@ffmpeg-installer/${process.platform}-${process.arch}`)))
  );
}

/** Takes FFMPEG_PATH if it is set; otherwise the first of ffmpeg-static, the PATH and @ffmpeg-installer that runs. */
export async function locateFfmpeg({ allowLegacy }: { allowLegacy: boolean }): Promise<FfmpegInstallation> {
  const configuredPath = process.env.FFMPEG_PATH ?? '';
  if (!searches.has(configuredPath)) searches.set(configuredPath, search(configuredPath));
  const found = await searches.get(configuredPath);
  if (!found) {
    searches.delete(configuredPath);
    throw new StemhouseError(
      'ffmpeg_unavailable',
      configuredPath
        ? 'FFMPEG_PATH does not name a working ffmpeg.'
        : 'No ffmpeg was found. Install it or set FFMPEG_PATH.',
    );
  }
  if (found.legacy && !allowLegacy) {
    throw new StemhouseError(
      'ffmpeg_unavailable',
      `ffmpeg ${found.version} is too old to read untrusted files. Install 4.2 or later, or set FFMPEG_PATH.`,
    );
  }
  return found;
}

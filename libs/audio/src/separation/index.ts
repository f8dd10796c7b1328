// The entry `#audio/separation`: all that `stemhouse separate` needs, so that it starts without loading the rest.
export type * from './separation-types.ts';
export { defaultCacheDirectory, Separator } from './separator.ts';

// The command line reaches the domain through the engine.
export {
  assertOptionsAgree,
  extraFileName,
  fileNameKey,
  hasMediaExtension,
  outputFileName,
  safeFileName,
  type SeparationOptions,
  separationOptionsSchema,
  STEM_FILE,
  StemhouseError,
  stemNames,
  videoName,
  withoutExtension,
} from '#domain';

// The entry `#audio/separation`: all that `stemhouse separate` needs, so that it starts without loading the rest.
export { chooseProvider } from '../diagnosis/choose-provider.ts';
export { installedModels } from '../models/installed-models.ts';
export type * from './separation-types.ts';
export { defaultCacheDirectory, Separator } from './separator.ts';

// The command line reaches the domain through the engine.
export {
  assertOptionsAgree,
  extraFileName,
  fileNameKey,
  findModel,
  hasMediaExtension,
  outputFileName,
  ownStems,
  safeFileName,
  type SeparationOptions,
  separationOptionsSchema,
  STEM_FILE,
  StemhouseError,
  stemNames,
  stemsDependOnModels,
  videoName,
  withoutExtension,
} from '#domain';

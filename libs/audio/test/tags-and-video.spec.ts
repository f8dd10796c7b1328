import { separationOptionsSchema } from '#audio';
import { describeWithReaders } from '#testing/tag-fixtures';
import { broadcastWavSuite } from './broadcast-wav.suite.ts';
import { tagSuites } from './tags.suite.ts';
import { videoSuites } from './video.suite.ts';
import { useWorkbench, withEachFfmpeg } from './workbench.ts';

function useBench() {
  const workbench = useWorkbench();
  /** One stem, not decoded, with the rest of the result. */
  async function stemOf(inputPath, given) {
    const options = separationOptionsSchema.parse({ single_stem: 'vocals', ...given });
    const result = await workbench.separator().separate({ inputPath, outputDirectory: workbench.path(), options });
    return { ...result, path: result.stems[0].path };
  }
  return { ...workbench, stemOf };
}

describeWithReaders('as other programs read our files', () => {
  withEachFfmpeg(() => {
    const bench = useBench();
    describe('tags', tagSuites(bench).everywhere);
    describe('video and stem files', videoSuites(bench).everywhere);
  });

  describe('with either ffmpeg', () => {
    const bench = useBench();
    describe('tags', tagSuites(bench).once);
    describe('broadcast WAV', () => broadcastWavSuite(bench));
    describe('video', videoSuites(bench).once);
  });
});

// Copies what one image needs from a built checkout: select-files.ts <api|worker|worker-cuda> <folder>
import { parseArgs } from 'node:util';
import { copySelection, isTarget, selectFiles } from './file-selection.ts';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { 'research-weights': { type: 'string', default: 'no' } },
});
const [target = '', folder] = positionals;
const weights = values['research-weights'];

if (!isTarget(target) || !folder || !['yes', 'no'].includes(weights)) {
  console.error('Usage: select-files.ts <api|worker|worker-cuda> <folder> [--research-weights=yes|no]');
  process.exit(2);
}

const paths = selectFiles(target, { researchWeights: weights === 'yes' });
console.log(`${target}: ${paths.length} files, ${(copySelection(paths, folder) / 1e6).toFixed(1)} MB`);

import { handOver } from './runtime.js';
import { root } from './stamp.js';

process.chdir(root);
handOver(
  [
    '--experimental-vm-modules',
    '--disable-warning=ExperimentalWarning',
    'node_modules/jest/bin/jest.js',
    ...process.argv.slice(2),
  ],
  { ORT_DISABLE_TELEMETRY: '1', CHECKPOINT_DISABLE: '1', AWS_EC2_METADATA_DISABLED: 'true' },
);

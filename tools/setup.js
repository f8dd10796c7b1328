// Installs and builds whatever is missing or out of date.
import { execFileSync } from 'node:child_process';
import { runtimePath } from './runtime.js';
import { root, unlessCurrent } from './stamp.js';

// Progress goes to stderr, so that stdout belongs to the command that follows.
const options = { cwd: root, stdio: ['ignore', 2, 2] };

await unlessCurrent('node_modules/.stemhouse-installed', ['package-lock.json'], () => {
  console.error('Installing dependencies…');
  // Under `prepare`, the environment carries the settings of the install that asked for this package.
  const flags = ['--no-save', '--no-global', '--ignore-scripts', '--include=dev', '--include=optional'];
  execFileSync('npm', ['install', ...flags, '--loglevel=error'], options);
});
execFileSync(runtimePath(), ['tools/build.js'], options);
execFileSync(runtimePath(), ['tools/build-web.js'], options);

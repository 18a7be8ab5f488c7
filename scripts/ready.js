// Installs and builds whatever a checkout lacks. It uses only what comes with Node.
import { spawnSync } from 'node:child_process';
import { isBuilt, isInstalled } from './stamps.js';

/** Standard output is kept for the server's address, so these steps talk on standard error. */
function step(message, command) {
  console.error(message);
  const { status } = spawnSync(command, { shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

if (!isInstalled()) {
  step('Installing packages…', 'npm ci --include=dev --ignore-scripts --no-audit --no-fund');
}
if (process.argv.includes('--rebuild') || !isBuilt()) {
  step('Building…', 'node scripts/build.js');
}

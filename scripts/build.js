// Compiles src/ into dist/. `ready.js` runs this, also after an install and before npm packs.
import { spawnSync } from 'node:child_process';
import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { bundle } from './bundle.js';
import { builtStamp, sourceDigest } from './stamps.js';

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
const digest = sourceDigest();

rmSync('dist', { recursive: true, force: true });
bundle();
const { status } = spawnSync(process.execPath, [tsc, '--noCheck'], { stdio: ['ignore', 2, 2] });
if (status !== 0) process.exit(status ?? 1);
chmodSync('dist/cli/main.js', 0o755);
writeFileSync(builtStamp, digest);

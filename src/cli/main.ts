#!/usr/bin/env node
// Whatever this file imports is loaded the slow way, so the program itself is in another: the build
// joins `program.ts`, with all of ours that it imports, into a few files.
import { loadModule } from './load-module.js';
import type * as Program from './program.js';

const { run } = await loadModule<typeof Program>('../joined/program.js');
await run();

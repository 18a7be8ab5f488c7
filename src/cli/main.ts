#!/usr/bin/env node
// Whatever this file imports is loaded the slow way, so the program itself is in another.
import { loadModule } from './load-module.js';
import type * as Program from './program.js';

const { run } = await loadModule<typeof Program>('./program.js');
await run();

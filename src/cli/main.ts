#!/usr/bin/env node
import { loadModule } from './load-module.js';
import type * as Program from './program.js';

const { run } = await loadModule<typeof Program>('./program.js');
await run();

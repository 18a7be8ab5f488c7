import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { folderInMemory } from './test/support/memory.js';

/** The parsers and the rules, and the usual life of a page on a real repository. */
const quick = [
  'test/{markup,text,config}/*.test.ts',
  'test/{links/resolver,rights/rules}.test.ts',
  'test/wiki/{convoy,editing,history,lists,names,rename,search,tags}.test.ts',
];
/** What depends on the file system's ways: locks, time stamps, crashes. */
const disk = ['test/{git,stress}/*.test.ts'];
const browser = ['test/browser/*.test.ts'];

const inMemory = { env: { TMPDIR: folderInMemory() } };

// Files share their worker, which so loads and optimises the program once.
const project = (name, more) => ({ extends: true, test: { name, isolate: false, ...more } });

/** With `BUILT=1`, tests import what is shipped, which Node loads by itself and runs faster. */
const built = {
  find: /^(?:\.\.\/)+src\/(?!browser)/,
  replacement: fileURLToPath(new URL('dist/', import.meta.url)),
};

export default defineConfig({
  resolve: { alias: process.env.BUILT ? [built] : [] },
  test: {
    projects: [
      project('quick', { include: quick, ...inMemory }),
      project('disk', { include: disk }),
      project('rest', {
        include: ['test/**/*.test.ts'],
        exclude: [...quick, ...disk, ...browser],
        ...inMemory,
      }),
      // A journey has many steps, and on a busy machine each of them is slow.
      project('browser', { include: browser, testTimeout: 180_000, ...inMemory }),
    ],
    server: { deps: { external: [/\/dist\//] } },
    globalSetup: ['test/browser/chromium.ts', 'test/support/programs.ts'],
    // Tests spend much of their time waiting for git, so even a small machine can run three.
    maxWorkers: Math.max(availableParallelism() - 1, 3),
    // Generous, because tests wait on real processes and real disks. None of them measures time.
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 30_000 } },
    restoreMocks: true,
    // Tests start git some 15,000 times, and each start takes the longer, the more memory the worker has.
    execArgv: ['--max-semi-space-size=4', '--heap-growing-percent=30'],
    env: {
      // For the same reason, glibc is to give freed memory back.
      MALLOC_ARENA_MAX: '1',
      MALLOC_MMAP_THRESHOLD_: '131072',
      // The tests' git must not depend on who runs them.
      GIT_CONFIG_GLOBAL: '/dev/null',
      GIT_CONFIG_NOSYSTEM: '1',
    },
  },
});

import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

/** The parsers and the rules, and the usual life of a page on a real repository. */
const quick = [
  'test/{markup,text,config}/*.test.ts',
  'test/{links/resolver,rights/rules}.test.ts',
  'test/wiki/{convoy,editing,history,lists,names,rename,search,tags}.test.ts',
];
const browser = ['test/browser/*.test.ts'];

// Loading the source anew for each file would take a sixth of the time.
const project = (name, more) => ({ extends: true, test: { name, isolate: false, ...more } });

export default defineConfig({
  test: {
    projects: [
      project('quick', { include: quick }),
      project('rest', { include: ['test/**/*.test.ts'], exclude: [...quick, ...browser] }),
      // A journey has many steps, and on a busy machine each of them is slow.
      project('browser', { include: browser, testTimeout: 180_000 }),
    ],
    globalSetup: ['test/browser/chromium.ts', 'test/support/programs.ts'],
    // Tests spend most of their time waiting for git, so even a small machine can run three.
    maxWorkers: Math.max(availableParallelism() - 1, 3),
    // Generous, because tests wait on real processes and real disks. None of them measures time.
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 30_000 } },
    restoreMocks: true,
    // The tests' git must not depend on who runs them.
    env: { GIT_CONFIG_GLOBAL: '/dev/null', GIT_CONFIG_NOSYSTEM: '1' },
  },
});

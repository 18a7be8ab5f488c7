import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: ['test/browser/chromium.ts', 'test/support/programs.ts'],
    // Tests spend most of their time waiting for git, so even a small machine can run three.
    maxWorkers: Math.max(availableParallelism() - 1, 3),
    // Generous, because tests wait on real processes and real disks. None of them measures time.
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 30_000 } },
    // The tests' git must not depend on who runs them.
    env: { GIT_CONFIG_GLOBAL: '/dev/null', GIT_CONFIG_NOSYSTEM: '1' },
  },
});

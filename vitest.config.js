import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // Generous, because tests wait on real processes and real disks. None of them measures time.
    testTimeout: 60_000,
    hookTimeout: 60_000,
    // The tests' git must not depend on who runs them.
    env: { GIT_CONFIG_GLOBAL: '/dev/null', GIT_CONFIG_NOSYSTEM: '1' },
  },
});

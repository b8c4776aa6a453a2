import { defineConfig } from 'vitest/config';
import { ISOLATED_ENVIRONMENT } from './test/support/isolated-environment.ts';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // Tests move real bytes through real servers, often on a busy machine.
    testTimeout: 180_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 30_000, interval: 20 } },
    env: ISOLATED_ENVIRONMENT,
    maxWorkers: 2,
  },
});

import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/package/*.check.ts'],
    // They build and install whole packages, and a machine holds one installed Sluice.
    fileParallelism: false,
    testTimeout: 900_000,
    hookTimeout: 1_800_000,
    expect: { poll: { timeout: 180_000, interval: 100 } },
  },
});

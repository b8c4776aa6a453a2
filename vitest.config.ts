import { join } from 'node:path';
import { defineConfig } from 'vitest/config';
import { ISOLATED_ENVIRONMENT } from './test/support/isolated-environment.ts';

const FAST = 'test/**/*.fast.test.ts';
const EXTENDED = 'test/**/*.extended.test.ts';

export default defineConfig({
  test: {
    projects: [
      { extends: true, test: { name: 'fast', include: [FAST] } },
      {
        extends: true,
        test: { name: 'unit', include: ['test/**/*.test.ts'], exclude: [FAST, EXTENDED] },
      },
      { extends: true, test: { name: 'extended', include: [EXTENDED] } },
    ],
    // Tests move real bytes through real servers, often on a busy machine.
    testTimeout: 180_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 30_000, interval: 20 } },
    env: {
      ...ISOLATED_ENVIRONMENT,
      // Every engine starts its worker threads from the source, and would strip its types each time.
      NODE_COMPILE_CACHE: join(import.meta.dirname, 'node_modules/.cache/compiled'),
    },
    maxWorkers: 2,
  },
});

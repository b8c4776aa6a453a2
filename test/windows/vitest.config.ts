import { defineConfig } from 'vitest/config';
import base from '../../vitest.config.ts';
import { byTier } from '../support/tier.ts';
import { SkipReporter } from './harness/skip-reporter.ts';
import { substitutions } from './harness/substitutions.ts';
import { UNSUPPORTED_FILES } from './unsupported.ts';
import { USUAL_FILES } from './usual-files.ts';

const ALL_FILES = ['test/{base,engine,control,cli}/**/*.test.ts'];
// These start their servers in hooks, where a test cannot be skipped for want of a Linux side.
const NEED_LINUX_SIDE = process.env.SLUICE_LINUX_CALLS ? [] : ['test/engine/backends/**'];

export default defineConfig({
  plugins: [substitutions()],
  test: {
    ...base.test,
    projects: undefined,
    // Under Wine, loading the engine again for each file would take longer than the tests.
    isolate: false,
    include: ['test/windows/*.check.ts', ...byTier({ usual: USUAL_FILES, extended: ALL_FILES })],
    exclude: ['**/*.extended.*', ...NEED_LINUX_SIDE, ...Object.values(UNSUPPORTED_FILES).flat()],
    setupFiles: ['test/windows/harness/setup.ts'],
    reporters: [new SkipReporter(), 'default'],
  },
});

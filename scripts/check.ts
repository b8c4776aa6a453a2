// Runs the usual checks, or the named one with the arguments that follow its name.
import { runOrExit } from './command.ts';
import { prepareElectron } from './setup/electron.ts';
import { requireSystemPackages } from './setup/system-packages.ts';

const node = (...args: string[]) => runOrExit([process.execPath, ...args]);
const vitest = (...args: string[]) => node('node_modules/vitest/vitest.mjs', 'run', ...args);
const orDefault = (args: string[], ...fallback: string[]) => (args.length > 0 ? args : fallback);

let prepared: Promise<void> | undefined;

/** Tests run the built command and the built app. */
function prepareTests(): Promise<void> {
  return (prepared ??= requireSystemPackages('testServers').then(() => node('scripts/build.ts')));
}

const CHECKS: Record<string, (args: string[]) => Promise<void>> = {
  lint: (args) => node('node_modules/eslint/bin/eslint.js', '--max-warnings=0', ...args),
  'format:check': (args) =>
    node('node_modules/prettier/bin/prettier.cjs', '--check', ...orDefault(args, '.')),
  typecheck: (args) => node('node_modules/typescript-native/bin/tsc', '-p', '.', ...args),
  layers: (args) =>
    node(
      'node_modules/dependency-cruiser/bin/dependency-cruiser.mjs',
      ...orDefault(args, 'shared', 'main', 'preload', 'renderer', 'extension'),
    ),
  'test:fast': (args) => vitest('--project=fast', ...args),
  'test:unit': async (args) => {
    await prepareTests();
    // A named file runs whichever of the two tiers it is in.
    await vitest('--project=unit', ...(args.length > 0 ? ['--project=fast', ...args] : []));
  },
  'test:extended': async (args) => {
    await prepareTests();
    process.env.SLUICE_TEST_TIER = 'extended';
    await vitest(...args);
  },
  'test:e2e': async (args) => {
    await prepareTests();
    const { env, notice } = await prepareElectron();
    if (notice) console.error(notice);
    const playwright = 'node_modules/@playwright/test/cli.js';
    await runOrExit([process.execPath, playwright, 'test', ...args], { env });
  },
  'test:package': async (args) => {
    await requireSystemPackages('testServers', 'window');
    const config = '--config=test/package/vitest.config.ts';
    await vitest(config, ...args);
  },
};

const USUAL = ['lint', 'format:check', 'typecheck', 'layers', 'test:fast', 'test:unit', 'test:e2e'];

const [only, ...args] = process.argv.slice(2);
for (const name of only === undefined ? USUAL : [only]) {
  const check = CHECKS[name];
  if (!check) {
    console.error(`The checks are: ${Object.keys(CHECKS).join(', ')}.`);
    process.exit(2);
  }
  console.error(`\n== ${name}`);
  await check(args);
}

import { runOrExit, type Command } from '../command.ts';
import { prepareElectron } from '../setup/electron.ts';
import { requireSystemPackages } from '../setup/system-packages.ts';
import { asOrdinaryUser, fileSystemTests, IS_ROOT } from './ordinary-user.ts';

export interface PreparedCheck {
  command: Command;
  env?: NodeJS.ProcessEnv;
}

const node = (...args: string[]): PreparedCheck => ({ command: [process.execPath, ...args] });
const vitest = (...args: string[]) => node('node_modules/vitest/vitest.mjs', 'run', ...args);
const orDefault = (args: string[], ...fallback: string[]) => (args.length > 0 ? args : fallback);
const build = (...parts: string[]) => runOrExit(node('scripts/build.ts', ...parts).command);

const PACKAGE_CONFIG = '--config=test/package/vitest.config.ts';

let prepared: Promise<void> | undefined;

/** Tests run the built command and the built app. */
function prepareTests(): Promise<void> {
  return (prepared ??= requireSystemPackages('testServers').then(() => build()));
}

/** Each does its set-up, and returns the command to run. */
export const CHECKS = {
  lint: (args) => node('node_modules/eslint/bin/eslint.js', '--max-warnings=0', ...args),
  'format:check': (args) =>
    node('node_modules/prettier/bin/prettier.cjs', '--check', '--cache', ...orDefault(args, '.')),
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
    return vitest('--project=unit', ...(args.length > 0 ? ['--project=fast', ...args] : []));
  },
  'test:permissions': async (args): Promise<PreparedCheck> => {
    await prepareTests();
    const files = orDefault(args, ...fileSystemTests());
    const { command } = vitest('--project=unit', '--project=fast', ...files);
    return { command: IS_ROOT ? asOrdinaryUser(command) : command };
  },
  'test:e2e': async (args) => {
    await prepareTests();
    const { env, notice } = await prepareElectron();
    if (notice) console.error(notice);
    return { ...node('node_modules/@playwright/test/cli.js', 'test', ...args), env };
  },
  'test:extended': async (args) => {
    await prepareTests();
    return { ...vitest(...args), env: { ...process.env, SLUICE_TEST_TIER: 'extended' } };
  },
  'test:windows': async (args) => {
    await build('main');
    const vitestArgs = ['--config=test/windows/vitest.config.ts', ...args];
    if (process.platform === 'win32') return vitest(...vitestArgs);
    await requireSystemPackages('testServers');
    return node('test/windows/harness/run-under-wine.ts', ...vitestArgs);
  },
  'test:package': async (args) => {
    await requireSystemPackages('testServers', 'window');
    return vitest(PACKAGE_CONFIG, '--exclude=**/start.check.ts', ...args);
  },
  'test:start': async (args) => {
    if (process.platform === 'linux') await requireSystemPackages('window');
    return vitest(PACKAGE_CONFIG, 'start.check.ts', ...args);
  },
} satisfies Record<string, (args: string[]) => PreparedCheck | Promise<PreparedCheck>>;

export type CheckName = keyof typeof CHECKS;

/**
 * What `npm test` runs. The lists of a stage run side by side, and the checks of a list in turn.
 * The first stage needs no set-up, and runs before the test servers are put on the PATH.
 */
export const STAGES: CheckName[][][] = [
  [['lint'], ['typecheck', 'layers', 'format:check', 'test:fast']],
  // For any user but root, `test:unit` has already covered the permission tests.
  [IS_ROOT ? ['test:unit', 'test:permissions'] : ['test:unit'], ['test:e2e']],
];

// Usage: npm run package [-- TARGET...]
// Builds this system's packages in release/. docs/releasing.md names the variables that it reads.
import { rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { build, Platform, type Configuration } from 'electron-builder';
import { parseFeed, type BuildInfo } from '../main/desktop/updates/build-info.ts';
import { isVersion } from '../main/desktop/updates/versions.ts';
import manifest from '../package.json' with { type: 'json' };
import { CHECKOUT } from './checkout.ts';
import { exitWith, runOrExit } from './command.ts';
import { stage, STAGE } from './package/stage.ts';
import { electronRuntime } from './setup/electron.ts';
import { FALLBACK_VERSION } from './setup/fallback-electron.ts';

function feedFromEnvironment(): BuildInfo['feed'] {
  const { SLUICE_UPDATE_URL: url, SLUICE_UPDATE_PUBLIC_KEY: publicKey } = process.env;
  if (!url) return undefined;
  if (!publicKey) exitWith('SLUICE_UPDATE_URL needs SLUICE_UPDATE_PUBLIC_KEY beside it.');
  try {
    return parseFeed(url, publicKey);
  } catch (error) {
    exitWith(error);
  }
}

function testBuildConfiguration(executable: string): Configuration {
  return {
    electronDist: dirname(executable),
    electronVersion: FALLBACK_VERSION,
    // The fallback's stand-in for Electron's default app.
    afterExtract: ({ appOutDir }) => rm(join(appOutDir, 'resources/app'), { recursive: true }),
    artifactName: 'sluice-${version}-test-build-${os}-${arch}.${ext}',
    linux: {
      synopsis: 'Download and sync manager (test build, not for distribution)',
      desktop: { entry: { Name: 'Sluice (test build)' } },
    },
    deb: { compression: 'gz' },
  };
}

if (!isVersion(manifest.version)) exitWith('The version must look like 1.2.3 or 1.2.3-beta.4.');
const feed = feedFromEnvironment();
const isRelease = Boolean(process.env.SLUICE_RELEASE);
const runtime = await electronRuntime();
const testBuild = runtime.kind === 'fallback';
if (testBuild) console.error(`${runtime.notice} This is a test build: do not distribute it.`);
if (testBuild && isRelease) exitWith('A release needs the official Electron.');
if (!feed) console.error('SLUICE_UPDATE_URL is not set, so updates are off in this build.');

await runOrExit([process.execPath, 'scripts/build.ts']);
await stage({ testBuild, feed }, testBuild ? runtime.sqliteBinding : undefined);

const asked = process.argv.slice(2);
// Where Electron cannot be fetched from GitHub, neither can the tools that make an AppImage.
const targets = asked.length === 0 && testBuild ? ['deb'] : asked;
process.env.CUSTOM_FPM_PATH = join(import.meta.dirname, 'package/linux/fpm.ts');
const files = await build({
  projectDir: CHECKOUT,
  targets: Platform.current().createTarget(targets.length > 0 ? targets : null),
  publish: 'never',
  config: {
    // The staged native modules are Node-API binaries, which need no rebuild for Electron.
    beforeBuild: () => false,
    // electron-updater reads its cache folder and the Windows publisher from the file this makes.
    ...(feed && { publish: { provider: 'generic', url: feed.url, publishAutoUpdate: false } }),
    // A release whose certificate is missing must fail, not go out unsigned.
    forceCodeSigning: isRelease && process.platform !== 'linux',
    ...(testBuild && testBuildConfiguration(runtime.executable)),
  },
});
await rm(STAGE, { recursive: true });
for (const file of files) console.log(file);

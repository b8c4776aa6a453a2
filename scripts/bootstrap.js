// Usage: node scripts/bootstrap.js SCRIPT [ARGUMENT...]
// Installs the dependencies, then runs SCRIPT on the pinned Node. This file alone is plain
// JavaScript without imports from packages: it has to run on the system's Node in a fresh clone.
import { spawn, spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { constants } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { setInterval } from 'node:timers';
import { fileURLToPath } from 'node:url';

const root = dirname(dirname(fileURLToPath(import.meta.url)));
const modules = join(root, 'node_modules');
const onWindows = process.platform === 'win32';
const pinnedNode = join(modules, 'node', 'bin', onWindows ? 'node.exe' : 'node');

/**
 * @param {string} lockfile
 * @returns {Record<string, { version: string, optional?: boolean }>}
 */
function packagesIn(lockfile) {
  return existsSync(lockfile) ? JSON.parse(readFileSync(lockfile, 'utf8')).packages : {};
}

function matchesLockfile() {
  const installed = packagesIn(join(modules, '.package-lock.json'));
  return Object.entries(packagesIn(join(root, 'package-lock.json'))).every(([path, wanted]) =>
    path in installed
      ? installed[path]?.version === wanted.version
      : path === '' || wanted.optional,
  );
}

/** @param {string[]} args */
function npm(...args) {
  // Under `npm install --global GIT_URL` or `npm pack --dry-run`, those options reach this npm too.
  const inherited = /^npm_config_(global|location|dry_run)$/i;
  const env = Object.entries(process.env).filter(([name]) => !inherited.test(name));
  const { status } = spawnSync('npm', args, {
    cwd: root,
    // Standard output stays clean for the script that follows.
    stdio: [0, 2, 2],
    shell: onWindows,
    env: { ...Object.fromEntries(env), SLUICE_BOOTSTRAPPING: '1' },
  });
  if (status !== 0) process.exit(status ?? 1);
}

// The install below runs `prepare`, which comes back here.
if (process.env.SLUICE_BOOTSTRAPPING) process.exit(0);

if (!matchesLockfile()) {
  console.error('Installing dependencies…');
  // Warnings about the system's Node are beside the point, as the packages run on the pinned one.
  npm('install', '--no-save', '--include=dev', '--no-audit', '--no-fund', '--loglevel=error');
}
// The package fetches its binary in an install script, which an earlier install may have skipped.
if (!existsSync(pinnedNode)) npm('rebuild', 'node', '--ignore-scripts=false');

const child = spawn(pinnedNode, process.argv.slice(2), {
  cwd: root,
  stdio: 'inherit',
  env: { ...process.env, PATH: [join(modules, '.bin'), process.env.PATH].join(delimiter) },
});
for (const name of ['SIGINT', 'SIGTERM']) process.on(name, (signal) => child.kill(signal));
// A signal sent to npm alone ends the shell between us without reaching this process.
const parent = process.ppid;
setInterval(() => process.ppid === parent || child.kill(), 1000);
child.on('exit', (status, signal) =>
  process.exit(signal ? 128 + constants.signals[signal] : status),
);

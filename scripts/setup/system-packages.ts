import { spawnSync } from 'node:child_process';
import { findProgram, runQuietly, type Command } from '../command.ts';

/** Debian packages by purpose, each with the program or library that shows it is there. */
const PACKAGES = {
  window: {
    'libgtk-3-0': 'libgtk-3.so.0',
    libnss3: 'libnss3.so',
    libasound2: 'libasound.so.2',
    libgbm1: 'libgbm.so.1',
  },
  virtualDisplay: { xvfb: 'Xvfb' },
  fallbackRuntime: { unzip: 'unzip', 'g++': 'g++', make: 'make', python3: 'python3' },
  testServers: {
    'nginx-light': 'nginx',
    openssl: 'openssl',
    'openssh-server': 'sshd',
    vsftpd: 'vsftpd',
    'tinyproxy-bin': 'tinyproxy',
    microsocks: 'microsocks',
    rclone: 'rclone',
    rsync: 'rsync',
    aria2: 'aria2c',
    ffmpeg: 'ffprobe',
    chromium: 'chromium',
    iproute2: 'ip',
  },
  bench: { aria2: 'aria2c', curl: 'curl', rsync: 'rsync', rclone: 'rclone', time: 'time' },
} satisfies Record<string, Record<string, string>>;

export type Purpose = keyof typeof PACKAGES;

/** Installs what is missing where that needs no password; otherwise exits with the line to run. */
export async function requireSystemPackages(...purposes: Purpose[]): Promise<void> {
  const missing = purposes
    .flatMap((purpose) => Object.entries(PACKAGES[purpose]))
    .filter(([, proof]) => !isPresent(proof))
    .map(([name]) => name);
  if (missing.length === 0) return;

  const asRoot = rootPrefix();
  if (!asRoot || findProgram('apt-get').length === 0) {
    console.error('Some system packages are missing. On Debian or Ubuntu, install them with:');
    console.error(`  sudo apt-get install ${missing.join(' ')}`);
    process.exit(1);
  }
  console.error(`Installing system packages: ${missing.join(' ')}`);
  const apt: Command = [...asRoot, 'DEBIAN_FRONTEND=noninteractive', 'apt-get'];
  apt.push('-o', 'DPkg::Lock::Timeout=600');
  // One unreachable source fails the update, though the others may hold all that we need.
  await runQuietly([...apt, 'update']).catch((error: unknown) => console.error(String(error)));
  await runQuietly([
    ...apt,
    'install',
    '--yes',
    '--no-install-recommends',
    ...missing.map(aptName),
  ]);
}

function isPresent(proof: string): boolean {
  if (!proof.includes('.so')) return findProgram(proof).length > 0;
  const [ldconfig] = findProgram('ldconfig');
  // Without the linker's list there is no telling, and the program itself will name what it lacks.
  return !ldconfig || spawnSync(ldconfig, ['-p']).stdout.includes(proof);
}

/** Debian 13 and Ubuntu 24.04 renamed many libraries with a `t64` suffix. */
function aptName(name: string): string {
  return spawnSync('apt-cache', ['show', `${name}t64`]).status === 0 ? `${name}t64` : name;
}

function rootPrefix(): Command | undefined {
  if (process.getuid?.() === 0) return ['env'];
  return spawnSync('sudo', ['-n', 'true']).status === 0 ? ['sudo', '-n', 'env'] : undefined;
}

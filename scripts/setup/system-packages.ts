import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, isAbsolute, join } from 'node:path';
import { findProgram, runQuietly, type Command } from '../command.ts';
import {
  packagesOf,
  SERVER_NAMES,
  serverRoot,
  unpackServer,
  type ServerName,
} from './unpacked-servers.ts';

/** What the unpacked servers link to, beyond what every Debian system has. */
const SERVER_LIBRARIES = {
  libwrap0: 'libwrap.so.0',
  libxml2: 'libxml2.so.2',
  'libsqlite3-0': 'libsqlite3.so.0',
  libnettle8: 'libnettle.so.8',
  'libgssapi-krb5-2': 'libgssapi_krb5.so.2',
};

/** Debian packages by purpose, each with the program, library or path that shows it is there. */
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
    ...SERVER_LIBRARIES,
    openssl: 'openssl',
    'openssh-client': 'ssh-agent',
    'openssh-sftp-server': '/usr/lib/openssh/sftp-server',
    'python3-pyftpdlib': '/usr/lib/python3/dist-packages/pyftpdlib',
    'python3-swift': '/usr/lib/python3/dist-packages/swift',
    'tinyproxy-bin': 'tinyproxy',
    microsocks: 'microsocks',
    'gnome-keyring': 'gnome-keyring-daemon',
    'dbus-daemon': 'dbus-daemon',
    'dbus-bin': 'dbus-monitor',
    'dbus-tests': 'dbus-test-tool',
    'python3-dbusmock': '/usr/lib/python3/dist-packages/dbusmock',
    weston: 'weston',
    openbox: 'openbox',
    trayer: 'trayer',
    dunst: 'dunst',
    xdotool: 'xdotool',
    wmctrl: 'wmctrl',
    xclip: 'xclip',
    xauth: 'xauth',
    'x11-utils': 'xprop',
    libnotify4: 'libnotify.so.4',
    'libglib2.0-bin': 'gio',
    fusefat: 'fusefat',
    dosfstools: 'mkfs.fat',
    fuse3: 'fusermount3',
    rclone: 'rclone',
    rsync: 'rsync',
    curl: 'curl',
    aria2: 'aria2c',
    ffmpeg: 'ffprobe',
    chromium: 'chromium',
    iproute2: 'ip',
    zsh: 'zsh',
    fish: 'fish',
    'groff-base': 'groff',
  },
  wine: { debootstrap: 'debootstrap' },
  bench: { time: 'time' },
} satisfies Record<string, Record<string, string>>;

export type Purpose = keyof typeof PACKAGES;

/** Installs what is missing where that needs no password; otherwise exits with the line to run. */
export async function requireSystemPackages(...purposes: Purpose[]): Promise<void> {
  const missing = purposes
    .flatMap((purpose) => Object.entries(PACKAGES[purpose]))
    .filter(([, proof]) => !isPresent(proof))
    .map(([name]) => name);
  const servers = purposes.includes('testServers') ? SERVER_NAMES : [];
  const missingServers = servers.filter((name) => !serverRoot(name));
  if (missing.length + missingServers.length > 0) await provide(missing, missingServers);

  const unpacked = servers.flatMap((name) => serverRoot(name) ?? []).filter((root) => root !== '/');
  const programs = unpacked.map((root) => join(root, 'usr/sbin'));
  process.env.PATH = [...programs, process.env.PATH].join(delimiter);
}

async function provide(packages: string[], servers: ServerName[]): Promise<void> {
  const hasApt = findProgram('apt-get').length > 0;
  const asRoot = rootPrefix();
  if (!hasApt || (!asRoot && packages.length > 0)) {
    const names = hasApt ? packages : [...packages, ...servers.flatMap(packagesOf)];
    console.error('Some system packages are missing. On Debian or Ubuntu, install them with:');
    console.error(`  sudo apt-get install ${names.join(' ')}`);
    process.exit(1);
  }
  if (asRoot) {
    const apt: Command = [...asRoot, 'DEBIAN_FRONTEND=noninteractive', 'apt-get'];
    apt.push('-o', 'DPkg::Lock::Timeout=600');
    // One unreachable source fails the update, though the others may hold all that we need.
    await runQuietly([...apt, 'update']).catch((error: unknown) => console.error(String(error)));
    if (packages.length > 0) {
      console.error(`Installing system packages: ${packages.join(' ')}`);
      const install = ['install', '--yes', '--no-install-recommends'];
      await runQuietly([...apt, ...install, ...packages.map(aptName)]);
    }
  }
  for (const name of servers) {
    console.error(`Unpacking ${name} into the cache`);
    await unpackServer(name);
  }
}

function isPresent(proof: string): boolean {
  if (isAbsolute(proof)) return existsSync(proof);
  if (!proof.includes('.so')) return findProgram(proof).length > 0;
  const [ldconfig] = findProgram('ldconfig');
  // Without the linker's list there is no telling, and the program itself will name what it lacks.
  return !ldconfig || spawnSync(ldconfig, ['-p']).stdout.includes(proof);
}

/** Debian 13 and Ubuntu 24.04 renamed many libraries with a `t64` suffix. */
function aptName(name: string): string {
  return spawnSync('apt-cache', ['show', `${name}t64`]).status === 0 ? `${name}t64` : name;
}

export function rootPrefix(): Command | undefined {
  if (process.getuid?.() === 0) return ['env'];
  return spawnSync('sudo', ['-n', 'true']).status === 0 ? ['sudo', '-n', 'env'] : undefined;
}

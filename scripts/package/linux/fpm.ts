#!/usr/bin/env node
// Stands in for fpm, which electron-builder would fetch from GitHub: it takes the same arguments
// and makes the deb with dpkg-deb. Every deb is made this way, so the tested one is the shipped one.
import { execFileSync } from 'node:child_process';
import { chmod, cp, mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { parseArgs } from 'node:util';

const text = { type: 'string', default: '' } as const;
const { values: options, positionals: mappings } = parseArgs({
  allowPositionals: true,
  options: {
    'input-type': { ...text, short: 's' },
    'output-type': { ...text, short: 't' },
    force: { type: 'boolean' },
    depends: { type: 'string', short: 'd', multiple: true, default: [] },
    'deb-recommends': { type: 'string', multiple: true, default: [] },
    'deb-compression': text,
    'deb-priority': text,
    'after-install': text,
    'after-remove': text,
    architecture: text,
    category: text,
    description: text,
    license: text,
    maintainer: text,
    name: text,
    package: text,
    url: text,
    vendor: text,
    version: text,
    // The build number, which electron-builder takes from CI. Versions are never built twice.
    iteration: text,
  },
});

const run = (program: string, ...args: string[]) =>
  execFileSync(program, args, { encoding: 'utf8' });

function controlFile(installedKib: number): string {
  const fields = {
    Package: options.name,
    Version: options.version,
    Architecture: options.architecture,
    Maintainer: options.maintainer,
    'Installed-Size': String(installedKib),
    Depends: options.depends.join(', '),
    Recommends: options['deb-recommends'].join(', '),
    Section: options.category,
    Priority: options['deb-priority'],
    Description: options.description,
  };
  return Object.entries(fields)
    .filter(([, value]) => value !== '')
    .map(([name, value]) => `${name}: ${value}\n`)
    .join('');
}

const root = await mkdtemp(join(dirname(options.package), 'deb-'));
try {
  for (const mapping of mappings) {
    const at = mapping.lastIndexOf('=');
    const target = join(root, mapping.slice(at + 1));
    await cp(mapping.slice(0, at), target, { recursive: true, verbatimSymlinks: true });
  }
  const installedKib = parseInt(run('du', '-sk', '--apparent-size', root));
  await mkdir(join(root, 'DEBIAN'));
  await writeFile(join(root, 'DEBIAN/control'), controlFile(installedKib));
  const scripts = { postinst: options['after-install'], postrm: options['after-remove'] };
  for (const [name, source] of Object.entries(scripts)) {
    await cp(source, join(root, 'DEBIAN', name));
    await chmod(join(root, 'DEBIAN', name), 0o755);
  }
  // Whatever the builder's umask, every user reads the files and only root writes them.
  run('chmod', '-R', 'u=rwX,go=rX,g-s', root);
  const compression = options['deb-compression'] === 'gz' ? ['-Zgzip', '-z1'] : ['-Zxz'];
  run('dpkg-deb', '--root-owner-group', ...compression, '--build', root, options.package);
} finally {
  await rm(root, { recursive: true, force: true });
}

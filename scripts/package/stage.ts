// Lays out in release/stage what electron-builder.yml packs: the app, the command and their links.
import { cp, mkdir, readdir, rm, symlink, writeFile } from 'node:fs/promises';
import { join, relative } from 'node:path';
import type { BuildInfo } from '../../main/desktop/updates/build-info.ts';
import manifest from '../../package.json' with { type: 'json' };
import { CHECKOUT } from '../checkout.ts';
import { runQuietly } from '../command.ts';
import { runtimeModules } from '../runtime-modules.ts';
import { cachedFolder } from '../setup/cache.ts';
import { stageShellFiles } from './linux/shell-files.ts';

export const STAGE = join(CHECKOUT, 'release/stage');

const ON_WINDOWS = process.platform === 'win32';
const OWN_PREBUILD = `${process.platform}-${process.arch}.node`;
const C_HEADERS = '/node-addon-api';
// Sources, and binaries for other systems.
const UNUSED_MODULE_FILES = /^(deps|src|scripts|node_modules|prebuilds[/\\].*)$/;
// koffi keeps its loader among its sources.
const UNUSED_KOFFI_FILES = /^(doc|lib|vendor)$|\.(cc|hh|inc|S|asm)$/;

const copyFromCheckout = (path: string, folder: string) =>
  cp(join(CHECKOUT, path), join(folder, path), { recursive: true });

/** `sqliteBinding` is for a runtime that cannot load the prebuilt one. */
export async function stage(build: BuildInfo, sqliteBinding?: string): Promise<void> {
  await rm(STAGE, { recursive: true, force: true });
  await stageApp(join(STAGE, 'app'), build, sqliteBinding);
  await stageCommand(join(STAGE, 'command'));
  if (process.platform !== 'linux') return;
  await stageLinks(join(STAGE, 'links'));
  await stageShellFiles(join(STAGE, 'share'));
}

async function stageApp(folder: string, build: BuildInfo, sqliteBinding?: string): Promise<void> {
  for (const path of ['dist', 'icons']) await copyFromCheckout(path, folder);
  await copyNativeModules(folder);
  if (sqliteBinding) {
    // better-sqlite3 looks here before it takes a prebuilt binding.
    const compiled = 'node_modules/better-sqlite3/build/Release/better_sqlite3.node';
    await cp(sqliteBinding, join(folder, compiled));
  }
  const { name, productName, desktopName, version, description, license, author, main } = manifest;
  // electron-builder insists on the field for a deb. The project has none, and fpm.ts writes none.
  const homepage = process.platform === 'linux' ? 'about:blank' : undefined;
  const fields = { name, productName, desktopName, version, description, license, author, main };
  await writeFile(
    join(folder, 'package.json'),
    JSON.stringify({ ...fields, homepage, sluice: build }, null, 2),
  );
}

async function stageCommand(folder: string): Promise<void> {
  for (const path of ['bin', 'dist/main']) await copyFromCheckout(path, folder);
  await copyNativeModules(folder);
  const script = ON_WINDOWS ? 'sluice.cmd' : 'sluice';
  await cp(join(import.meta.dirname, 'command', script), join(folder, script));
  // This script runs on the pinned Node.
  await cp(process.execPath, join(folder, ON_WINDOWS ? 'node.exe' : 'node'));
  await cp(await nodeLicence(), join(folder, 'LICENSE.node.txt'));
}

async function stageLinks(folder: string): Promise<void> {
  await mkdir(folder);
  await symlink('/opt/Sluice/resources/command/sluice', join(folder, 'sluice'));
  await symlink('/opt/Sluice/sluice', join(folder, 'sluice-app'));
}

async function copyNativeModules(folder: string): Promise<void> {
  for (const path of runtimeModules().filter((module) => !module.endsWith(C_HEADERS))) {
    const source = join(CHECKOUT, path);
    const unused = path.endsWith('/koffi') ? UNUSED_KOFFI_FILES : UNUSED_MODULE_FILES;
    await cp(source, join(folder, path), {
      recursive: true,
      dereference: true,
      filter: (file) => file.endsWith(OWN_PREBUILD) || !unused.test(relative(source, file)),
    });
  }
}

/** The `node` package keeps only the binary of the package that it installs. */
async function nodeLicence(): Promise<string> {
  const system = `${ON_WINDOWS ? 'win' : process.platform}-${process.arch}`;
  const name = `${system === 'darwin-arm64' ? 'node-bin' : 'node'}-${system}`;
  const folder = await cachedFolder(`node-licence-${process.versions.node}`, async (cwd) => {
    const wanted = `${name}@${process.versions.node}`;
    await runQuietly(['npm', 'pack', wanted, '--prefer-offline'], { cwd, shell: ON_WINDOWS });
    const [archive = ''] = await readdir(cwd);
    await runQuietly(['tar', '-xzf', archive, 'package/LICENSE'], { cwd });
    return join(cwd, 'package');
  });
  return join(folder, 'LICENSE');
}

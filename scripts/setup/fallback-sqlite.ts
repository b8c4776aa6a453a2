import { existsSync, realpathSync } from 'node:fs';
import { cp, mkdir, readFile, rename, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { CHECKOUT } from '../checkout.ts';
import { findProgram, runQuietly } from '../command.ts';
import { cachedFolder } from './cache.ts';

const MODULES = join(CHECKOUT, 'node_modules');
const BINDING = 'better_sqlite3.node';
// The prebuilt binding needs Node-API 10. The fallback's Node has those calls as experimental ones.
const STABLE_API = "'NAPI_VERSION=10'";
const EXPERIMENTAL_API =
  "'NAPI_EXPERIMENTAL', 'NODE_API_EXPERIMENTAL_NOGC_ENV_OPT_OUT', 'NODE_API_EXPERIMENTAL_BASIC_ENV_OPT_OUT'";

/** Returns the path of a better-sqlite3 binding that the fallback runtime can load. */
export async function fallbackSqliteBinding(): Promise<string> {
  const manifest = await readFile(join(MODULES, 'better-sqlite3/package.json'), 'utf8');
  const { version } = JSON.parse(manifest) as { version: string };
  return join(await cachedFolder(`better-sqlite3-${version}`, compile), BINDING);
}

async function compile(scratch: string): Promise<string> {
  console.error('Compiling SQLite for the fallback runtime (about two minutes, once)…');
  const source = join(scratch, 'node_modules/better-sqlite3');
  await cp(join(MODULES, 'better-sqlite3'), source, { recursive: true });
  await cp(join(MODULES, 'node-addon-api'), join(source, '../node-addon-api'), { recursive: true });

  const gyp = await readFile(join(source, 'binding.gyp'), 'utf8');
  if (!gyp.includes(STABLE_API)) throw new Error(`binding.gyp no longer sets ${STABLE_API}.`);
  await writeFile(join(source, 'binding.gyp'), gyp.replace(STABLE_API, EXPERIMENTAL_API));
  await runQuietly(['npm', 'run', 'build-release', '--', '--jobs=max', ...headerOptions()], {
    cwd: source,
  });

  const result = join(scratch, 'result');
  await mkdir(result);
  await rename(join(source, 'build/Release', BINDING), join(result, BINDING));
  return result;
}

/** Points node-gyp at the system Node's headers. Without any, it tries to download them. */
function headerOptions(): string[] {
  const prefix = findProgram('node')
    .map((node) => dirname(dirname(realpathSync(node))))
    .find((dir) => existsSync(join(dir, 'include/node/node_api.h')));
  return prefix ? [`--nodedir=${prefix}`] : [];
}

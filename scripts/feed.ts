// Makes the update feed's key and signs its manifests. See docs/releasing.md.
import { generateKeyPairSync } from 'node:crypto';
import { readFile, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import manifest from '../package.json' with { type: 'json' };
import { CHECKOUT } from './checkout.ts';
import { exitWith } from './command.ts';
import { publicKeyOf, signRelease } from './package/sign-release.ts';

const USAGE = `Usage: npm run feed -- key PRIVATE_KEY_FILE
       npm run feed -- sign [FOLDER] [--key PRIVATE_KEY_FILE] [--notes FILE]`;

// npm runs scripts in the checkout, wherever it was called.
const fromCaller = (path: string) => resolve(process.env.INIT_CWD ?? '.', path);
const readText = (path: string) => readFile(fromCaller(path), 'utf8');

async function makeKey(path: string): Promise<void> {
  const { privateKey } = generateKeyPairSync('ed25519');
  const pem = privateKey.export({ type: 'pkcs8', format: 'pem' });
  // Installed apps trust one key only, so it is never overwritten.
  await writeFile(fromCaller(path), pem, { mode: 0o600, flag: 'wx' });
  console.log(publicKeyOf(privateKey));
}

async function sign(folder: string, files: { key?: string; notes?: string }): Promise<void> {
  const privateKey = files.key ? await readText(files.key) : process.env.SLUICE_UPDATE_PRIVATE_KEY;
  if (!privateKey) exitWith('Give the private key with --key or in SLUICE_UPDATE_PRIVATE_KEY.');
  const written = await signRelease({
    folder: fromCaller(folder),
    version: manifest.version,
    notes: files.notes ? await readText(files.notes) : '',
    privateKey,
    publicKey: process.env.SLUICE_UPDATE_PUBLIC_KEY,
  });
  console.log(written.join('\n'));
}

try {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { key: { type: 'string' }, notes: { type: 'string' } },
  });
  const [verb, path] = positionals;
  if (verb === 'key' && path) await makeKey(path);
  else if (verb === 'sign') await sign(path ?? join(CHECKOUT, 'release'), values);
  else exitWith(USAGE);
} catch (error) {
  exitWith(error);
}

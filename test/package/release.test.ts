import { execFile } from 'node:child_process';
import { generateKeyPairSync } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { parse } from 'yaml';
import { parseFeed } from '../../main/desktop/updates/build-info.ts';
import { verifyManifest } from '../../main/desktop/updates/manifest.ts';
import manifest from '../../package.json' with { type: 'json' };
import { CHECKOUT } from '../../scripts/checkout.ts';
import { publicKeyOf } from '../../scripts/package/sign-release.ts';

const publicKey = publicKeyOf(generateKeyPairSync('ed25519').privateKey);
const readYaml = (path: string) => parse(readFileSync(join(CHECKOUT, path), 'utf8'));

test("electron-builder.yml passes electron-builder's schema", async () => {
  const { validateConfiguration } = createRequire(import.meta.url)(
    'app-builder-lib/out/util/config/config',
  );
  const validate = async (config: object) => validateConfiguration(config, { isEnabled: false });
  const config = readYaml('electron-builder.yml');
  await validate(config);
  await expect(validate({ ...config, nsis: { misspelt: true } })).rejects.toThrow('nsis');
});

test('the release workflow runs scripts that exist, and its secrets are documented', () => {
  const workflow = JSON.stringify(readYaml('.github/workflows/release.yml'));
  const named = (pattern: RegExp) => [...workflow.matchAll(pattern)].map(([, name = '']) => name);
  expect(named(/npm run ([\w:]+)/g)).toContain('package');
  expect(Object.keys(manifest.scripts)).toEqual(expect.arrayContaining(named(/npm run ([\w:]+)/g)));
  const guide = readFileSync(join(CHECKOUT, 'docs/releasing.md'), 'utf8');
  for (const name of named(/(?:secrets|vars)\.(\w+)/g)) expect(guide).toContain(`\`${name}\``);
});

test.for([
  ['https://example.org/sluice', 'https://example.org/sluice/'],
  ['http://127.0.0.1:8080', 'http://127.0.0.1:8080/'],
  ['http://[::1]/feed/', 'http://[::1]/feed/'],
  ['http://localhost', 'http://localhost/'],
] as const)('takes %s as a feed', ([address, url]) => {
  expect(parseFeed(address, publicKey)).toEqual({ url, publicKey });
});

test.for([
  'http://example.org/',
  'http://127.0.0.1.example.org/',
  'http://localhost@example.org/',
  'https://example.org/?token=1',
  'file:///srv/feed',
  'example.org',
])('refuses %s as a feed', (address) => {
  expect(() => parseFeed(address, publicKey)).toThrow("The feed's address must");
});

test('refuses a public key of another kind', () => {
  for (const key of ['', 'text', publicKeyOf(generateKeyPairSync('x25519').privateKey)]) {
    expect(() => parseFeed('https://example.org', key)).toThrow('not an Ed25519 key');
  }
});

test('the feed script makes a key, and signs a manifest for each system', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'sluice-release-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  async function feed(args: string[], builtInKey?: string) {
    const env = { INIT_CWD: folder, SLUICE_UPDATE_PUBLIC_KEY: builtInKey };
    const script = join(CHECKOUT, 'scripts/feed.ts');
    return (await promisify(execFile)(process.execPath, [script, ...args], { env })).stdout.trim();
  }
  const key = await feed(['key', 'key.pem']);
  expect(statSync(join(folder, 'key.pem')).mode & 0o777).toBe(0o600);
  await expect(feed(['key', 'key.pem'])).rejects.toThrow('already exists');

  const sign = ['sign', '.', '--key', 'key.pem', '--notes', 'notes.txt'];
  writeFileSync(join(folder, 'notes.txt'), 'Naïve notes\n');
  await expect(feed(sign)).rejects.toThrow('holds no package');
  const packages = [
    'linux-amd64.deb',
    'linux-x86_64.AppImage',
    'mac-arm64.dmg',
    'mac-arm64.zip',
    'win-x64.exe',
    'win-x64.exe.blockmap',
  ];
  for (const name of packages)
    writeFileSync(join(folder, `sluice-${manifest.version}-${name}`), name);
  await expect(feed(sign, publicKey)).rejects.toThrow('is not the pair');

  const written = (await feed(sign, key)).split('\n').map((path) => {
    const { files, notes } = verifyManifest(readFileSync(path, 'utf8'), key);
    return [
      basename(path).replace(/^\w+-/, ''),
      notes,
      files.map(({ name }) => name.split('.').at(-1)),
    ];
  });
  expect(written).toEqual([
    ['linux-x64.json', 'Naïve notes', ['deb', 'AppImage']],
    ['darwin-arm64.json', 'Naïve notes', ['zip']],
    ['win32-x64.json', 'Naïve notes', ['exe']],
  ]);
});

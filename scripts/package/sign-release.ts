import { createHash, createPrivateKey, createPublicKey, type KeyObject } from 'node:crypto';
import { readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import {
  manifestName,
  MAX_NOTES_LENGTH,
  signManifest,
  type Manifest,
} from '../../main/desktop/updates/manifest.ts';
import { isBeta } from '../../main/desktop/updates/versions.ts';

export interface ReleaseToSign {
  /** Holds the packages, under the names that electron-builder.yml gives them. */
  folder: string;
  version: string;
  notes: string;
  /** In PEM. */
  privateKey: string;
  /** The one that the packages were built with, to catch a key that is not its pair. */
  publicKey?: string;
}

// What follows the version in a package's name. A dmg is for a first install only.
const PACKAGE_NAME = /^(test-build-)?(linux|win|mac)-(\w+)\.(?:deb|AppImage|exe|zip)$/;
const NODE_NAMES: Record<string, string> = {
  win: 'win32',
  mac: 'darwin',
  amd64: 'x64',
  x86_64: 'x64',
  aarch64: 'arm64',
};

export function publicKeyOf(privateKey: KeyObject): string {
  return createPublicKey(privateKey).export({ type: 'spki', format: 'der' }).toString('base64');
}

/** Writes a signed manifest for each system that has packages of the version. Returns their paths. */
export async function signRelease(release: ReleaseToSign): Promise<string[]> {
  const { folder, version } = release;
  const key = signingKey(release);
  const notes = release.notes.trim();
  if (notes.length > MAX_NOTES_LENGTH) {
    throw new Error(`The notes are longer than ${MAX_NOTES_LENGTH} characters.`);
  }
  const packages = await findPackages(folder, version);
  if (packages.length === 0) throw new Error(`${folder} holds no package of version ${version}.`);

  const channel = isBeta(version) ? 'beta' : 'stable';
  const releasedAt = new Date().toISOString();
  const written: string[] = [];
  for (const platform of new Set(packages.map((found) => found.platform))) {
    const own = packages.filter((found) => found.platform === platform);
    const files = await Promise.all(own.map(({ name }) => describeFile(folder, name)));
    const testBuild = own.some((found) => found.testBuild);
    const manifest: Manifest = { channel, platform, testBuild, version, releasedAt, notes, files };
    const path = join(folder, manifestName(channel, platform));
    await writeFile(path, signManifest(manifest, key));
    written.push(path);
  }
  return written;
}

function signingKey({ privateKey, publicKey }: ReleaseToSign): KeyObject {
  const key = createPrivateKey(privateKey);
  if (key.asymmetricKeyType !== 'ed25519') throw new Error('The key is not an Ed25519 key.');
  if (publicKey && publicKey.trim() !== publicKeyOf(key)) {
    throw new Error('The private key is not the pair of SLUICE_UPDATE_PUBLIC_KEY.');
  }
  return key;
}

async function findPackages(folder: string, version: string) {
  const prefix = `sluice-${version}-`;
  return (await readdir(folder)).flatMap((name) => {
    const match = name.startsWith(prefix) && PACKAGE_NAME.exec(name.slice(prefix.length));
    if (!match) return [];
    const [, testBuild, ...system] = match;
    const platform = system.map((part) => NODE_NAMES[part] ?? part).join('-');
    return [{ name, platform, testBuild: testBuild !== undefined }];
  });
}

async function describeFile(folder: string, name: string): Promise<Manifest['files'][number]> {
  const bytes = await readFile(join(folder, name));
  return { name, size: bytes.length, sha512: createHash('sha512').update(bytes).digest('base64') };
}

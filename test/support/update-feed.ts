import { generateKeyPairSync } from 'node:crypto';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { publicKeyOf, signRelease } from '../../scripts/package/sign-release.ts';

export const PLATFORM = `linux-${process.arch}`;

/** A folder of releases, signed by the release script with a key of its own. */
export class UpdateFeed {
  readonly folder: string;
  readonly #key = generateKeyPairSync('ed25519').privateKey;
  readonly publicKey = publicKeyOf(this.#key);
  readonly privateKey = this.#key.export({ type: 'pkcs8', format: 'pem' }).toString();

  constructor(folder: string) {
    this.folder = folder;
  }

  /** Signs the version's packages that are in the folder, and returns the manifests' paths. */
  sign(version: string, notes = `Notes on ${version}`): Promise<string[]> {
    return signRelease({ folder: this.folder, version, notes, privateKey: this.privateKey });
  }

  /** Releases any bytes as an AppImage. Returns the paths of the package and the manifest. */
  async release(version: string, content: string | Buffer = version, notes?: string) {
    const file = join(this.folder, `sluice-${version}-${PLATFORM}.AppImage`);
    await writeFile(file, content);
    const [manifest = ''] = await this.sign(version, notes);
    return { file, manifest };
  }
}

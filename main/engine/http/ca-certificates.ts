import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import type { SecureContext } from 'node:tls';
import type { Access } from '../credentials/request-options.ts';
import type { Services } from '../core/services.ts';
import { readEnvironment } from '../../base/net/environment.ts';
import { TtlCache } from '../../base/async/ttl-cache.ts';
import { PEM_CERTIFICATE, readCaFile } from '../../base/net/ca-file.ts';
import type { Trust } from './tls/trust.ts';

const CA_FILE_REREAD_MS = 2000;
/** Where Debian, Fedora, SUSE and Alpine keep the roots that the administrator trusts. */
const LINUX_BUNDLES = [
  '/etc/ssl/certs/ca-certificates.crt',
  '/etc/pki/tls/certs/ca-bundle.crt',
  '/etc/ssl/ca-bundle.pem',
  '/etc/ssl/cert.pem',
];

type Tls = typeof import('node:tls') & { getCACertificates?: (type: 'system') => string[] };

async function systemRoots(tls: Tls): Promise<string[]> {
  const bundles = [
    process.env.SSL_CERT_FILE,
    ...(process.platform === 'linux' ? LINUX_BUNDLES : []),
  ];
  for (const path of bundles) {
    const roots = path && (await readFile(path, 'latin1').catch(() => '')).match(PEM_CERTIFICATE);
    if (roots) return roots;
  }
  // Windows fetches most public roots only on demand, and macOS does not list them.
  return [...tls.rootCertificates, ...(tls.getCACertificates?.('system') ?? [])];
}

/** For `services.shared`. */
export function createTrustStore(services: Services): TrustStore {
  return new TrustStore(services);
}

/** The trusted certificates: the system's roots, and the user's extra ones. */
export class TrustStore {
  readonly #services: Services;
  readonly #ownCaFile = readEnvironment().caFile;
  readonly #byFiles = new TtlCache<Trust>(CA_FILE_REREAD_MS);
  readonly #byContent = new TtlCache<Trust>(Infinity);

  constructor(services: Services) {
    this.#services = services;
  }

  /** Equal for tasks that trust the same, and so may share connections. */
  keyOf(access: Access): string {
    return this.#filesOf(access).join('\0');
  }

  async context(access: Access = {}): Promise<SecureContext> {
    return (await this.trustFor(access)).context();
  }

  trustFor(access: Access): Promise<Trust> {
    return this.#byFiles.get(this.keyOf(access), async () => {
      const [inherited, ...chosen] = this.#filesOf(access);
      const extra = await Promise.all([
        // Node too passes over a variable that names no certificates.
        inherited ? readCaFile(inherited).catch(() => []) : [],
        ...chosen.filter(Boolean).map(readCaFile),
      ]).then((files) => files.flat());
      const digest = createHash('sha256').update(extra.join()).digest('hex');
      return this.#byContent.get(digest, async () => {
        const [tls, { Trust }] = await Promise.all([import('node:tls'), import('./tls/trust.ts')]);
        return new Trust(await systemRoots(tls), extra);
      });
    });
  }

  #filesOf({ environment, caFile }: Access): string[] {
    const inherited = environment ? environment.caFile : this.#ownCaFile;
    return [inherited ?? '', this.#services.store.settings.current.caFile, caFile ?? ''];
  }
}

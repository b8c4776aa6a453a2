import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import type { SecureContext } from 'node:tls';
import { SluiceError } from '../../../shared/errors.ts';
import type { Access } from '../access/access.ts';
import type { Services } from '../services.ts';
import { readEnvironment } from './environment.ts';
import { RecentAnswers } from './recent-answers.ts';
import { readSmallFile } from './small-file.ts';

const MAX_CA_FILE_BYTES = 4 << 20;
const CA_FILE_REREAD_MS = 2000;
const PEM_CERTIFICATE = /-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g;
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

/** The certificates in a PEM or DER file, as PEM. */
export async function readCaFile(path: string): Promise<string[]> {
  const bytes = await readSmallFile(path, MAX_CA_FILE_BYTES);
  const { X509Certificate } = await import('node:crypto');
  const found = bytes.toString('latin1').match(PEM_CERTIFICATE);
  try {
    const first = new X509Certificate(found?.[0] ?? bytes);
    return found ?? [first.toString()];
  } catch (cause) {
    throw new SluiceError('invalid-input', `${path} holds no certificate in PEM or DER form.`, {
      cause,
    });
  }
}

/** For `services.shared`. */
export function createTrust(services: Services): Trust {
  return new Trust(services);
}

/** Whose certificates are believed: the system's roots, and the user's extra ones. */
export class Trust {
  readonly #services: Services;
  readonly #ownCaFile = readEnvironment().caFile;
  readonly #contextsByFiles = new RecentAnswers<SecureContext>(CA_FILE_REREAD_MS);
  /** Parsing the roots is the costliest step of a short HTTPS download, so it is done once. */
  readonly #contextsByContent = new RecentAnswers<SecureContext>(Infinity);

  constructor(services: Services) {
    this.#services = services;
  }

  /** Equal for tasks that trust the same, and so may share connections. */
  keyOf(access: Access): string {
    return this.#filesOf(access).join('\0');
  }

  context(access: Access = {}): Promise<SecureContext> {
    return this.#contextsByFiles.get(this.keyOf(access), async () => {
      const [inherited, ...chosen] = this.#filesOf(access);
      const extra = await Promise.all([
        // Node too passes over a variable that names no certificates.
        inherited ? readCaFile(inherited).catch(() => []) : [],
        ...chosen.filter(Boolean).map(readCaFile),
      ]).then((files) => files.flat());
      const digest = createHash('sha256').update(extra.join()).digest('hex');
      return this.#contextsByContent.get(digest, async () => {
        const tls: Tls = await import('node:tls');
        return tls.createSecureContext({
          ca: [...new Set([...(await systemRoots(tls)), ...extra])],
        });
      });
    });
  }

  #filesOf({ environment, caFile }: Access): string[] {
    const inherited = environment ? environment.caFile : this.#ownCaFile;
    return [inherited ?? '', this.#services.store.settings.current.caFile, caFile ?? ''];
  }
}

import { createHash, X509Certificate } from 'node:crypto';
import {
  checkServerIdentity,
  createSecureContext,
  type ConnectionOptions,
  type DetailedPeerCertificate,
  type SecureContext,
  type SecureContextOptions,
} from 'node:tls';
import type { ClientCertificate } from '../../../../shared/api/access.ts';
import { TtlCache } from '../../../base/async/ttl-cache.ts';
import type { TlsIdentity } from '../../../base/net/client-certificate.ts';

const IDENTITY_REREAD_MS = 10_000;
const MAX_CHAIN_LENGTH = 10;
const MAX_HOSTS = 200;

export function isIssuedBy(certificate: X509Certificate, issuer: X509Certificate): boolean {
  return certificate.checkIssued(issuer) && certificate.verify(issuer.publicKey);
}

/** The server's certificate, and those that link it to its issuer by valid signatures. */
export function signedChain(peer: DetailedPeerCertificate): X509Certificate[] {
  let last = new X509Certificate(peer.raw);
  const chain = [last];
  for (let link = peer; chain.length < MAX_CHAIN_LENGTH; link = link.issuerCertificate) {
    const next = link.issuerCertificate as DetailedPeerCertificate | undefined;
    const issuer = next && next !== link && new X509Certificate(next.raw);
    if (!issuer || !isIssuedBy(last, issuer)) break;
    chain.push((last = issuer));
  }
  return chain;
}

/** One set of trusted certificates, and the TLS contexts that are built on it. */
export class Trust {
  readonly #pems: string[];
  readonly #hasExtras: boolean;
  /** Parsing the roots is the costliest step of a short HTTPS download, so it is done once. */
  readonly #contexts = new TtlCache<SecureContext>(Infinity);
  readonly #identities = new TtlCache<TlsIdentity>(IDENTITY_REREAD_MS);
  readonly #intermediatesByHost = new Map<string, string[]>();
  #parsed: X509Certificate[] | undefined;

  constructor(roots: string[], extras: string[]) {
    this.#pems = [...new Set([...roots, ...extras])];
    this.#hasExtras = extras.length > 0;
  }

  context(identity?: TlsIdentity, intermediates: string[] = []): Promise<SecureContext> {
    const key = createHash('sha256').update(JSON.stringify([identity, intermediates]));
    return this.#contexts.get(key.digest('hex'), () => {
      const options: SecureContextOptions & { allowPartialTrustChain: boolean } = {
        ...identity,
        ca: [...this.#pems, ...intermediates],
        // The user's extras need not be roots. A fetched intermediate must never count as one.
        allowPartialTrustChain: this.#hasExtras && intermediates.length === 0,
      };
      return Promise.resolve(createSecureContext(options));
    });
  }

  async optionsFor(
    host: string,
    clientCertificate: ClientCertificate | undefined,
  ): Promise<ConnectionOptions & { secureContext: SecureContext }> {
    const identity = clientCertificate && (await this.#identityOf(clientCertificate));
    const secureContext = await this.context(identity, this.#intermediatesByHost.get(host));
    if (!identity || !('pfx' in identity)) return { secureContext };
    // Node trusts the CAs that come along in a PKCS#12 file, which the user did not ask for.
    const check: typeof checkServerIdentity = (name, peer) =>
      signedChain(peer as DetailedPeerCertificate).some((link) => this.vouchesFor(link))
        ? checkServerIdentity(name, peer)
        : Object.assign(new Error('untrusted issuer'), { code: 'CERT_UNTRUSTED' });
    return { secureContext, checkServerIdentity: check };
  }

  /** Whether a certificate is trusted itself, or was signed by one that is. */
  vouchesFor(certificate: X509Certificate): boolean {
    this.#parsed ??= this.#pems.flatMap((pem) => {
      try {
        return new X509Certificate(pem);
      } catch {
        return [];
      }
    });
    return this.#parsed.some(
      (anchor) => anchor.raw.equals(certificate.raw) || isIssuedBy(certificate, anchor),
    );
  }

  /** Sets the certificates that a host leaves out of its chain. Each handshake still verifies them. */
  setIntermediates(host: string, intermediates: X509Certificate[]): void {
    if (this.#intermediatesByHost.size >= MAX_HOSTS) this.#intermediatesByHost.clear();
    this.#intermediatesByHost.set(host, intermediates.map(String));
  }

  #identityOf(given: ClientCertificate): Promise<TlsIdentity> {
    return this.#identities.get(JSON.stringify(given), async () =>
      (await import('../../../base/net/client-certificate.ts')).readClientCertificate(given),
    );
  }
}

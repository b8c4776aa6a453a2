import { X509Certificate } from 'node:crypto';
import { PEM_CERTIFICATE } from '../../../base/net/ca-file.ts';
import { isIssuedBy, type Trust } from './trust.ts';

const MAX_FETCHES = 5;
const MAX_CANDIDATES = 32;
/** Plain HTTP only, as in browsers: an HTTPS link could need an intermediate of its own. */
const ISSUER_LINK = /^CA Issuers - URI:(http:\/\/[^\s@]+)$/gim;
/** Two nested DER sequences, which is how a certificate starts. */
const CERTIFICATE_START = /(?=0\x82[^]{2}0)/g;

/**
 * Follows the Authority Information Access links (RFC 5280, 4.2.2.1) from the top of a server's
 * chain. Returns nothing unless their signatures lead to a certificate that is already trusted.
 */
export async function fetchMissingIntermediates(
  top: X509Certificate,
  trust: Trust,
  fetch: (url: URL) => Promise<Buffer>,
): Promise<X509Certificate[]> {
  let fetches = 0;
  async function pathAbove(child: X509Certificate): Promise<X509Certificate[] | undefined> {
    if (trust.vouchesFor(child)) return [];
    for (const [, link = ''] of (child.infoAccess ?? '').matchAll(ISSUER_LINK)) {
      if (++fetches > MAX_FETCHES || !URL.canParse(link)) return undefined;
      for (const issuer of await fetch(new URL(link)).then(certificatesIn, () => [])) {
        if (!issuer.ca || issuer.checkIssued(issuer) || !isIssuedBy(child, issuer)) continue;
        const rest = await pathAbove(issuer);
        if (rest) return [issuer, ...rest];
      }
    }
    return undefined;
  }
  return (await pathAbove(top)) ?? [];
}

/** CAs publish DER, PEM, or a PKCS#7 bundle that has DER certificates inside. */
function certificatesIn(bytes: Buffer): X509Certificate[] {
  const text = bytes.toString('latin1');
  const candidates =
    text.match(PEM_CERTIFICATE) ??
    Array.from(text.matchAll(CERTIFICATE_START), ({ index }) => bytes.subarray(index));
  return candidates.slice(0, MAX_CANDIDATES).flatMap((candidate) => {
    try {
      return new X509Certificate(candidate);
    } catch {
      return [];
    }
  });
}

import {
  CHECKSUM_ALGORITHMS,
  checksumAlgorithmNamed,
  parseChecksum,
  type Checksum,
} from '../../../shared/checksum.ts';
import type { ResponseHead } from '../../base/net/http-message.ts';

const ENTRY = /([\w-]+)\s*=\s*:?([A-Za-z0-9+/=]+):?/g;

/** The strongest checksum in `Repr-Digest` (RFC 9530) or `Digest` (RFC 3230). */
export function serverDigest({ headers }: ResponseHead): Checksum | null {
  const listed = `${headers.get('repr-digest') ?? ''},${headers.get('digest') ?? ''}`;
  let best: Checksum | null = null;
  for (const [, name = '', value = ''] of listed.matchAll(ENTRY)) {
    const algorithm = checksumAlgorithmNamed(name);
    const strength = (checksum: Pick<Checksum, 'algorithm'>): number =>
      CHECKSUM_ALGORITHMS.indexOf(checksum.algorithm);
    if (!algorithm || (best && strength(best) >= strength({ algorithm }))) continue;
    try {
      best = parseChecksum(`${algorithm}=${Buffer.from(value, 'base64').toString('hex')}`);
    } catch {
      // A value of the wrong length says nothing about the file.
    }
  }
  return best;
}

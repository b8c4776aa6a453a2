import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';

/** Letters and digits only, so that it needs no quoting in a shell or a link. */
export function makeSecret(): string {
  return randomBytes(24).toString('hex');
}

export function digestOf(secret: string): Buffer {
  return createHash('sha256').update(secret).digest();
}

/** Compares digests, so the time taken tells neither a secret's content nor its length. */
export function matchesDigest(given: string, digest: Buffer): boolean {
  return timingSafeEqual(digestOf(given), digest);
}

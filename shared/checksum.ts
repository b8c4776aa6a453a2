import { msg } from './messages/message.ts';
import { SluiceError } from './errors.ts';

/** Weakest first. */
export const CHECKSUM_ALGORITHMS = ['md5', 'sha1', 'sha256', 'sha512'] as const;
export type ChecksumAlgorithm = (typeof CHECKSUM_ALGORITHMS)[number];

export interface Checksum {
  algorithm: ChecksumAlgorithm;
  hex: string;
}

const HEX_DIGITS: Record<ChecksumAlgorithm, number> = {
  md5: 32,
  sha1: 40,
  sha256: 64,
  sha512: 128,
};

/** Knows the usual spellings: `SHA-256`, `sha256`, and `sha` for SHA-1. */
export function checksumAlgorithmNamed(name: string): ChecksumAlgorithm | undefined {
  const plain = name.trim().toLowerCase().replace(/[-_]/g, '');
  return plain === 'sha' ? 'sha1' : CHECKSUM_ALGORITHMS.find((known) => known === plain);
}

/** Reads `ALGO=HEX`, `ALGO:HEX`, or bare hex digits whose length tells the algorithm. */
export function parseChecksum(text: string): Checksum {
  const [, name, digits = ''] = /^(?:([^=:]*)[=:])?(.*)$/s.exec(text) ?? [];
  const hex = digits.trim().toLowerCase();
  const algorithm =
    name === undefined
      ? CHECKSUM_ALGORITHMS.find((known) => HEX_DIGITS[known] === hex.length)
      : checksumAlgorithmNamed(name);
  if (!algorithm) {
    throw new SluiceError('invalid-input', msg('checksum.invalid', { text }));
  }
  if (hex.length !== HEX_DIGITS[algorithm] || /[^0-9a-f]/.test(hex)) {
    throw new SluiceError(
      'invalid-input',
      msg('checksum.wrongLength', { algorithm, length: HEX_DIGITS[algorithm], digits }),
    );
  }
  return { algorithm, hex };
}

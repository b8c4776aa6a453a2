import type { ServerHostKeyAlgorithm } from 'ssh2';
import { SluiceError } from '../../../../shared/errors.ts';
import { fingerprintOf, typeOf, type KnownKey } from './known-hosts.ts';

const ALGORITHMS: ServerHostKeyAlgorithm[] = [
  'ssh-ed25519',
  'ecdsa-sha2-nistp256',
  'ecdsa-sha2-nistp384',
  'ecdsa-sha2-nistp521',
  'rsa-sha2-512',
  'rsa-sha2-256',
  'ssh-rsa',
];

/** Carries the key, for the user to accept. */
export class UnknownHostKey extends SluiceError {
  readonly host: string;
  readonly key: Buffer;

  constructor(host: string, key: Buffer) {
    super(
      'host-key-unknown',
      `${host} is new to this computer. Its ${typeOf(key)} key is ${fingerprintOf(key)}. If that is ` +
        `right, accept it under Locations or with "sluice location trust sftp://${host}".`,
    );
    this.host = host;
    this.key = key;
  }
}

/** A server has keys of several types. Asking for a known one keeps the others from alarming. */
export function algorithmsFor(known: KnownKey[]): ServerHostKeyAlgorithm[] {
  const isKnown = (algorithm: string): boolean =>
    known.some(({ type, revoked }) => !revoked && type === algorithm.replace(/^rsa-.*/, 'ssh-rsa'));
  return ALGORITHMS.toSorted((a, b) => Number(isKnown(b)) - Number(isKnown(a)));
}

/** Why the key must not be trusted, if there is a reason. */
export function objectionTo(key: Buffer, known: KnownKey[], host: string): SluiceError | undefined {
  const same = known.filter((entry) => entry.key.equals(key));
  const revocation = same.find(({ revoked }) => revoked);
  if (revocation) {
    const message = `The key of ${host} is revoked in line ${revocation.line} of ${revocation.file}.`;
    return new SluiceError('host-key-changed', message);
  }
  if (same.length > 0) return undefined;
  const earlier = known.find(({ revoked }) => !revoked);
  if (!earlier) return new UnknownHostKey(host, key);
  return new SluiceError(
    'host-key-changed',
    `The key of ${host} has changed to ${fingerprintOf(key)}, so it may be an impostor. If the ` +
      `server was set up anew, remove line ${earlier.line} of ${earlier.file}.`,
  );
}

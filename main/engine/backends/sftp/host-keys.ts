import type { ServerHostKeyAlgorithm } from 'ssh2';
import { SluiceError } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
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

export interface OfferedKey {
  key: Buffer;
  /** The host as `known_hosts` names it. */
  label: string;
  host: string;
  /** The server of the address. It differs from `host` where that is a jump host. */
  destination: string;
}

/** Carries the key, for the user to accept. */
export class UnknownHostKey extends SluiceError {
  readonly offered: OfferedKey;

  constructor(offered: OfferedKey) {
    const { key, host, destination } = offered;
    const details = { host, destination, type: typeOf(key), fingerprint: fingerprintOf(key) };
    super('host-key-unknown', msg('ssh.unknownKey', details));
    this.offered = offered;
  }
}

/** A server has keys of several types. Known types go first, or the key would seem changed. */
export function algorithmsFor(known: KnownKey[]): ServerHostKeyAlgorithm[] {
  const isKnown = (algorithm: string): boolean =>
    known.some(({ type, revoked }) => !revoked && type === algorithm.replace(/^rsa-.*/, 'ssh-rsa'));
  return ALGORITHMS.toSorted((a, b) => Number(isKnown(b)) - Number(isKnown(a)));
}

/** Why the key must not be trusted, if there is a reason. */
export function hostKeyError(offered: OfferedKey, known: KnownKey[]): SluiceError | undefined {
  const { key, host } = offered;
  const same = known.filter((entry) => entry.key.equals(key));
  const revocation = same.find(({ revoked }) => revoked);
  if (revocation) {
    const { line, file } = revocation;
    return new SluiceError('host-key-changed', msg('ssh.revokedKey', { host, line, file }));
  }
  if (same.length > 0) return undefined;
  const earlier = known.find(({ revoked }) => !revoked);
  if (!earlier) return new UnknownHostKey(offered);
  const details = { host, fingerprint: fingerprintOf(key), line: earlier.line, file: earlier.file };
  return new SluiceError('host-key-changed', msg('ssh.changedKey', details));
}

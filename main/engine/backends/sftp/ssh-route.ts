import { SluiceError } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import { isValidHost, splitHost, type ServerAddress } from '../../../../shared/server-address.ts';
import { readSshConfig, type SshConfig, type SshDestination } from './ssh-config.ts';

const MAX_NESTED_JUMPS = 8;

/** One SSH server on the way. */
export interface Hop extends SshConfig {
  /** The host and port as the user wrote them. */
  name: string;
}

function destinationOf({ host, user }: Pick<ServerAddress, 'host' | 'user'>): SshDestination {
  const { hostname, port } = splitHost(host, 0);
  return { host: hostname, user, port: port || undefined };
}

/** Reads `[ssh://][user@]host[:port]`. */
function parseJump(text: string): Pick<ServerAddress, 'host' | 'user'> {
  const [, user = '', host = ''] = /^(?:ssh:\/\/)?(?:(.*)@)?(.*)$/.exec(text) ?? [];
  if (isValidHost(host)) return { user, host };
  throw new SluiceError('invalid-input', msg('ssh.badJump', { jump: text }));
}

async function hopFor(address: Pick<ServerAddress, 'host' | 'user'>): Promise<Hop> {
  return { ...(await readSshConfig(destinationOf(address))), name: address.host };
}

/** The jump hosts in order, and then the server itself. */
export async function routeTo(
  address: Pick<ServerAddress, 'host' | 'user'>,
  depth = 0,
): Promise<[...Hop[], Hop]> {
  const hop = await hopFor(address);
  const [first, ...others] = hop.proxyJump?.split(',').map(parseJump) ?? [];
  if (!first) return [hop];
  if (depth === MAX_NESTED_JUMPS)
    throw new SluiceError('invalid-input', msg('ssh.jumpLoop', { host: address.host }));
  // As in ssh, only the first jump host is reached by its own ProxyJump or ProxyCommand.
  return [...(await routeTo(first, depth + 1)), ...(await Promise.all(others.map(hopFor))), hop];
}

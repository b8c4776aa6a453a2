import { msg } from './messages/message.ts';
import { invalidAddress, isValidHost, namesInPath, type ServerAddress } from './server-address.ts';

const SCP_FORM = /^(?:([^\s/\\:\p{Cc}]+)@)?(\[[^\]]+\]|[^/:@[]+):(?!\/\/)(.*)$/su;
const WITH_PASSWORD = /^[^/:@]+:[^/]*@[^/]+:/;

/** The parts of `[user@]host:path`, unchecked. */
export function splitScpAddress(
  text: string,
): { user: string; host: string; path: string } | undefined {
  const [, user = '', host, path = ''] = SCP_FORM.exec(text) ?? [];
  return host === undefined || !isValidHost(host) ? undefined : { user, host, path };
}

/** Reads `[user@]host:path` as rsync and scp do: a relative path starts at the user's home. */
export function parseScpAddress(text: string): ServerAddress {
  const parts = splitScpAddress(text);
  if (!parts) throw invalidAddress(msg('address.malformed'));
  const { user, host, path } = parts;
  if (WITH_PASSWORD.test(text)) throw invalidAddress(msg('address.scpPassword'));
  if (path.startsWith(':')) throw invalidAddress(msg('address.rsyncDaemon'));
  if (/^~[^/]/.test(path)) throw invalidAddress(msg('address.otherHome'));
  const names = namesInPath(/^[/~]/.test(path) ? path : `~/${path}`);
  return { scheme: 'sftp', user, host: host.toLowerCase(), names, options: {} };
}

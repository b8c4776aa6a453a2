import { createHash, createHmac } from 'node:crypto';
import { open } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { rethrowDiskError } from '../../../base/fs/errors.ts';
import { matchesPatterns } from './host-patterns.ts';
import { readOptionalFile } from './ssh-config-file.ts';

// The format is that of sshd(8), "SSH_KNOWN_HOSTS FILE FORMAT".

export interface KnownKey {
  type: string;
  key: Buffer;
  revoked: boolean;
  file: string;
  line: number;
}

/** How a host is written in the files. */
export function hostLabel(hostname: string, port: number): string {
  return port === 22 ? hostname : `[${hostname}]:${port}`;
}

export function fingerprintOf(key: Buffer): string {
  return `SHA256:${createHash('sha256').update(key).digest('base64').replace(/=+$/, '')}`;
}

/** A key starts with the length and name of its type. */
export function typeOf(key: Buffer): string {
  return key.toString('latin1', 4, 4 + key.readUInt32BE(0)).replace(/[^\w@.-]/g, '?');
}

function matchesHost(patterns: string, label: string): boolean {
  if (patterns.startsWith('|1|')) {
    const [salt = '', hash] = patterns.slice(3).split('|');
    return createHmac('sha1', Buffer.from(salt, 'base64')).update(label).digest('base64') === hash;
  }
  return matchesPatterns(patterns.split(','), label);
}

export function keysIn(text: string, label: string, file: string): KnownKey[] {
  return text.split('\n').flatMap((line, index) => {
    const fields = line.trim().split(/\s+/);
    const marker = fields[0]?.startsWith('@') ? fields.shift() : undefined;
    const [patterns = '', type = '', key] = fields;
    if (!key || patterns.startsWith('#') || marker === '@cert-authority') return [];
    if (!matchesHost(patterns, label)) return [];
    const revoked = marker === '@revoked';
    return { type, key: Buffer.from(key, 'base64'), revoked, file, line: index + 1 };
  });
}

const ownFile = (home: string): string => join(home, 'known_hosts');

/** From OpenSSH's files, which are only read, and from Sluice's own. */
export async function knownKeysOf(
  label: string,
  home: string,
  configured: string[] = [],
): Promise<KnownKey[]> {
  const usersFiles = configured.length > 0 ? configured : [join(homedir(), '.ssh', 'known_hosts')];
  const files = [...usersFiles, '/etc/ssh/ssh_known_hosts', ownFile(home)];
  const found = files.map(async (file) => keysIn(await readOptionalFile(file), label, file));
  return (await Promise.all(found)).flat();
}

export async function rememberKey(label: string, key: Buffer, home: string): Promise<void> {
  const rethrow = rethrowDiskError('write', ownFile(home));
  const file = await open(ownFile(home), 'a', 0o600).catch(rethrow);
  // The first line break ends a line that a crash or an editor left open.
  const start = (await file.stat()).size > 0 ? '\n' : '';
  await file
    .appendFile(`${start}${label} ${typeOf(key)} ${key.toString('base64')}\n`)
    .then(() => file.sync())
    .catch(rethrow)
    .finally(() => file.close());
}

import { existsSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { runQuietly } from '../command.ts';
import { CACHE_DIR, cachedFolder } from './cache.ts';

/**
 * Installing these would start them as services of the whole machine, open to its network. They
 * are only unpacked into the cache, unless the machine has them anyway.
 */
const SERVERS = {
  nginx: {
    nginx: 'usr/sbin/nginx',
    'libnginx-mod-http-dav-ext': 'usr/lib/nginx/modules/ngx_http_dav_ext_module.so',
  },
  sshd: { 'openssh-server': 'usr/sbin/sshd' },
  vsftpd: { vsftpd: 'usr/sbin/vsftpd' },
  lighttpd: {
    lighttpd: 'usr/sbin/lighttpd',
    'lighttpd-mod-webdav': 'usr/lib/lighttpd/mod_webdav.so',
  },
};

export type ServerName = keyof typeof SERVERS;
export const SERVER_NAMES = Object.keys(SERVERS) as ServerName[];

/** The folder that holds the server's `usr/`, if any does. */
export function serverRoot(name: ServerName): string | undefined {
  return [join(CACHE_DIR, name), '/'].find((root) =>
    Object.values(SERVERS[name]).every((file) => existsSync(join(root, file))),
  );
}

export function packagesOf(name: ServerName): string[] {
  return Object.keys(SERVERS[name]);
}

/** Needs no root, but apt's lists must be current. */
export function unpackServer(name: ServerName): Promise<string> {
  return cachedFolder(name, async (scratch) => {
    await runQuietly(['apt-get', 'download', ...packagesOf(name)], { cwd: scratch });
    for (const archive of await readdir(scratch))
      await runQuietly(['dpkg-deb', '--extract', archive, 'root'], { cwd: scratch });
    return join(scratch, 'root');
  });
}

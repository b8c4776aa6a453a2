import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { makeServerFolder, serverFile, startServerProcess } from './servers/server-process.ts';

export const LOGIN = { user: 'ada', password: 'sésame p@ss:/#1' };
export const BASIC_HEADER = `Basic ${Buffer.from(`${LOGIN.user}:${LOGIN.password}`).toString('base64')}`;

/** nginx directives that ask for `LOGIN`. Its password file goes into `dir`. */
export function basicAuth(dir: string): string {
  const hash = createHash('sha1').update(LOGIN.password).digest('base64');
  writeFileSync(join(dir, 'htpasswd'), `${LOGIN.user}:{SHA}${hash}\n`);
  return `auth_basic "Archive"; auth_basic_user_file "${dir}/htpasswd";`;
}

export function withLogin(link: string, { user, password } = LOGIN): string {
  return link.replace('://', `://${encodeURIComponent(user)}:${encodeURIComponent(password)}@`);
}

/** A lighttpd that serves `root` to `LOGIN` by Digest. */
export async function startDigestServer(root: string, algorithm: string) {
  const { dir } = makeServerFolder();
  writeFileSync(join(dir, 'users'), `${LOGIN.user}:${LOGIN.password}\n`);
  const server = await startServerProcess(dir, (port) => {
    const rule = `"method" => "digest", "algorithm" => "${algorithm}", "realm" => "Archive", "require" => "valid-user"`;
    writeFileSync(
      join(dir, 'lighttpd.conf'),
      `server.modules = ("mod_auth", "mod_authn_file")
       server.document-root = "${root}"
       server.bind = "127.0.0.1"
       server.port = ${port}
       auth.backend = "plain"
       auth.backend.plain.userfile = "${dir}/users"
       auth.require = ("/" => (${rule}))\n`,
    );
    const modules = serverFile('lighttpd', 'lib/lighttpd');
    return [serverFile('lighttpd', 'sbin/lighttpd'), '-D', '-f', 'lighttpd.conf', '-m', modules];
  });
  return { url: `http://127.0.0.1:${server.port}`, stop: () => server.stop() };
}

/** The files of a data folder in which a text can be read. */
export function filesHolding(home: string, text: string): string[] {
  return readdirSync(home, { recursive: true, withFileTypes: true })
    .filter(
      (entry) => entry.isFile() && readFileSync(join(entry.parentPath, entry.name)).includes(text),
    )
    .map(({ name }) => name);
}

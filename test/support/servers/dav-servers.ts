import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { makeServerFolder, serverFile, startServerProcess } from './server-process.ts';
import { makeCertificate, PASSWORD, passwordLogin, USER, type TestServer } from './test-server.ts';

export async function startRcloneDav({ tls = false } = {}): Promise<TestServer> {
  const { dir, root } = makeServerFolder();
  const caFile = tls ? makeCertificate(dir) : undefined;
  const server = await startServerProcess(dir, (port) => [
    ...[
      'rclone',
      'serve',
      'webdav',
      root,
      '--addr',
      `127.0.0.1:${port}`,
      '--user',
      USER,
      '--pass',
      PASSWORD,
    ],
    ...['--config', '', '--cache-dir', dir],
    ...(tls ? ['--cert', 'cert.pem', '--key', 'key.pem'] : []),
  ]);
  const address = `${tls ? 'davs' : 'dav'}://${USER}@127.0.0.1:${server.port}`;
  return { ...server, root, caFile, ...passwordLogin(address) };
}

const BASIC_LOGIN = 'auth_basic files; auth_basic_user_file passwords;';

/** `login` holds the directives that guard it. */
export async function startNginxDav({ login = BASIC_LOGIN } = {}): Promise<TestServer> {
  const { dir, root } = makeServerFolder();
  writeFileSync(join(dir, 'passwords'), `${USER}:{PLAIN}${PASSWORD}\n`);
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'];
  const server = await startServerProcess(dir, (port) => {
    writeFileSync(
      join(dir, 'nginx.conf'),
      `load_module "${serverFile('nginx', 'lib/nginx/modules/ngx_http_dav_ext_module.so')}";
      daemon off; master_process off; pid nginx.pid; error_log stderr; events {}
      http {
        ${temporary.map((name) => `${name}_temp_path ${name};`).join(' ')}
        access_log off; log_not_found off; sendfile on; keepalive_requests 1000000;
        server {
          listen 127.0.0.1:${port}; root "${root}"; client_max_body_size 0;
          dav_methods PUT DELETE MKCOL COPY MOVE; dav_ext_methods PROPFIND OPTIONS;
          ${login}
        }
      }`,
    );
    return [
      serverFile('nginx', 'sbin/nginx'),
      '-p',
      dir,
      '-e',
      'stderr',
      '-c',
      join(dir, 'nginx.conf'),
    ];
  });
  return { ...server, root, ...passwordLogin(`dav://${USER}@127.0.0.1:${server.port}`) };
}

/** It takes only Digest logins. */
export async function startLighttpdDav(): Promise<TestServer> {
  const { dir, root } = makeServerFolder();
  writeFileSync(join(dir, 'passwords'), `${USER}:${PASSWORD}\n`);
  const server = await startServerProcess(dir, (port) => {
    writeFileSync(
      join(dir, 'lighttpd.conf'),
      `server.modules = ("mod_auth", "mod_authn_file", "mod_webdav")
      server.bind = "127.0.0.1"
      server.port = ${port}
      server.document-root = "${root}"
      server.upload-dirs = ("${dir}")
      server.stat-cache-engine = "disable"
      webdav.activate = "enable"
      auth.backend = "plain"
      auth.backend.plain.userfile = "${dir}/passwords"
      auth.require = ("/" => ("method" => "digest", "realm" => "files", "require" => "valid-user"))
      `,
    );
    return [
      serverFile('lighttpd', 'sbin/lighttpd'),
      '-D',
      '-f',
      'lighttpd.conf',
      '-m',
      serverFile('lighttpd', 'lib/lighttpd'),
    ];
  });
  return { ...server, root, ...passwordLogin(`dav://${USER}@127.0.0.1:${server.port}`) };
}

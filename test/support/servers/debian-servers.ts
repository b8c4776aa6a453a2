import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  extendedServerRoot,
  type ExtendedServer,
} from '../../../scripts/setup/extended-servers.ts';
import {
  serverFile,
  makeServerFolder,
  serverAccount,
  startServerProcess,
} from './server-process.ts';
import { makeKey } from './sftp-servers.ts';
import { makeCertificate, PASSWORD, passwordLogin, USER, type TestServer } from './test-server.ts';

// Servers of the extended tests. Each has its package's defaults wherever a test can live with them.

/** With a copy of the server's `usr/`, since the cache may be out of an unprivileged user's reach. */
async function prepare(name: ExtendedServer) {
  const { dir, root } = makeServerFolder();
  const usr = join(dir, 'usr');
  const unpacked = join(await extendedServerRoot(name), 'usr');
  cpSync(unpacked, usr, {
    recursive: true,
    verbatimSymlinks: true,
    filter: (path) => !path.endsWith('/share'),
  });
  const libraries = existsSync(join(usr, 'lib'))
    ? readdirSync(join(usr, 'lib')).map((folder) => join(usr, 'lib', folder))
    : [];
  const { uid, gid } = serverAccount();
  const env = { PATH: process.env.PATH, LD_LIBRARY_PATH: libraries.join(':') };
  const handOver = () => execFileSync('chown', ['-R', `${uid}:${gid}`, dir]);
  return { dir, root, usr, handOver, options: { uid, gid, env } };
}

const hashedPassword = (): string =>
  execFileSync('openssl', ['passwd', '-5', '-stdin'], { input: PASSWORD, encoding: 'utf8' }).trim();

export async function startApacheDav(): Promise<TestServer> {
  const { dir, root, usr, handOver, options } = await prepare('apache');
  writeFileSync(join(dir, 'passwords'), `${USER}:${hashedPassword()}\n`);
  handOver();
  const modules = 'mpm_event authn_core authn_file authz_core authz_user auth_basic dav dav_fs';
  const server = await startServerProcess(
    dir,
    (port) => {
      writeFileSync(
        join(dir, 'httpd.conf'),
        `${modules.replace(/(\w+) ?/g, `LoadModule $1_module ${usr}/lib/apache2/modules/mod_$1.so\n`)}
        ServerName 127.0.0.1
        Listen 127.0.0.1:${port}
        PidFile httpd.pid
        DefaultRuntimeDir .
        ErrorLog error.log
        StartServers 1
        MaxKeepAliveRequests 0
        DocumentRoot ${root}
        DavLockDB ${dir}/locks
        <Directory ${root}>
          Dav On
          AuthType Basic
          AuthName files
          AuthUserFile ${dir}/passwords
          Require valid-user
        </Directory>
        `,
      );
      return [join(usr, 'sbin/apache2'), '-d', dir, '-f', 'httpd.conf', '-DFOREGROUND'];
    },
    // On its way out, Apache signals its whole process group.
    { ...options, detached: true },
  );
  return { ...server, root, ...passwordLogin(`dav://${USER}@127.0.0.1:${server.port}`) };
}

/** nginx ends TLS in front of it and, as most set-ups do, leaves the `Destination` header alone. */
export async function startApacheBehindProxy(): Promise<TestServer> {
  const apache = await startApacheDav();
  const { dir } = makeServerFolder();
  const caFile = makeCertificate(dir);
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'];
  const proxy = await startServerProcess(dir, (port) => {
    writeFileSync(
      join(dir, 'nginx.conf'),
      `daemon off; master_process off; pid nginx.pid; error_log stderr; events {}
      http {
        ${temporary.map((name) => `${name}_temp_path ${name};`).join(' ')}
        access_log off; client_max_body_size 0;
        server {
          listen 127.0.0.1:${port} ssl; ssl_certificate cert.pem; ssl_certificate_key key.pem;
          location / { proxy_pass http://127.0.0.1:${apache.port}; proxy_set_header Host $http_host; }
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
  return {
    ...proxy,
    root: apache.root,
    caFile,
    stop: () => proxy.stop().then(() => apache.stop()),
    ...passwordLogin(`davs://${USER}@127.0.0.1:${proxy.port}`),
  };
}

/** By default it refuses to overwrite a file and to resume an upload. */
export async function startProftpd({
  sftp = false,
  settings = [] as string[],
} = {}): Promise<TestServer> {
  const { dir, root, usr, handOver, options } = await prepare('proftpd');
  const { uid, gid } = options;
  writeFileSync(
    join(dir, 'passwords'),
    `${USER}:${hashedPassword()}:${uid}:${gid}::${root}:/bin/sh\n`,
    { mode: 0o600 },
  );
  const groupName = execFileSync('id', ['-gn', String(uid)], { encoding: 'utf8' }).trim();
  const hostKey = makeKey(join(dir, 'host_key'));
  chmodSync(dir, 0o755);
  handOver();
  const sftpSettings = [
    `ModulePath ${usr}/lib/proftpd`,
    'LoadModule mod_sftp.c',
    'SFTPEngine on',
    `SFTPHostKey ${dir}/host_key`,
    'SFTPAuthMethods password',
    'AllowOverwrite on',
  ];
  const server = await startServerProcess(
    dir,
    (port) => {
      const lines = [
        ...['DefaultAddress 127.0.0.1', 'SocketBindTight on', `Port ${port}`, 'UseIPv6 off'],
        ...[
          'UseReverseDNS off',
          'WtmpLog off',
          'TransferLog none',
          'DelayEngine off',
          'DelayTable none',
        ],
        ...[
          `PidFile ${dir}/pid`,
          `ScoreboardFile ${dir}/scoreboard`,
          'ControlsEngine off',
          'Umask 022',
        ],
        ...[`AuthUserFile ${dir}/passwords`, 'AuthOrder mod_auth_file.c', 'RequireValidShell off'],
        ...[`User ${serverAccount().username}`, `Group ${groupName}`],
        ...(sftp ? sftpSettings : []),
        ...settings,
      ];
      writeFileSync(join(dir, 'proftpd.conf'), `${lines.join('\n')}\n`);
      return [join(usr, 'sbin/proftpd'), '--nodaemon', '--config', join(dir, 'proftpd.conf')];
    },
    { ...options, detached: true },
  );
  const origin = `${USER}@127.0.0.1:${server.port}`;
  return sftp
    ? {
        ...server,
        root,
        ...passwordLogin(`sftp://${origin}${root}`),
        knownHost: `[127.0.0.1]:${server.port} ${hostKey}`,
      }
    : { ...server, root, ...passwordLogin(`ftp://${origin}`) };
}

/** It starts only as root, and serves the files as an unprivileged user. */
export async function startPureFtpd({ maxListed = 10_000 } = {}): Promise<TestServer> {
  if (process.getuid?.() !== 0) throw new Error('Pure-FTPd starts only as root.');
  const { dir, root, usr, handOver, options } = await prepare('pure-ftpd');
  const { uid, gid, env } = options;
  writeFileSync(
    join(dir, 'passwords'),
    `${USER}:${hashedPassword()}:${uid}:${gid}::${root}/./::::::::::::\n`,
  );
  execFileSync(join(usr, 'bin/pure-pw'), ['mkdb', 'users.pdb', '-f', 'passwords'], {
    cwd: dir,
    env,
  });
  handOver();
  const server = await startServerProcess(
    dir,
    (port) => [
      ...[
        join(usr, 'sbin/pure-ftpd'),
        '--bind',
        `127.0.0.1,${port}`,
        '--login',
        `puredb:${dir}/users.pdb`,
      ],
      ...['--minuid', '1', '--dontresolve', '--noanonymous', '--syslogfacility', 'none'],
      ...['--pidfile', join(dir, 'pid'), '--limitrecursion', `${maxListed}:5`],
    ],
    { env, detached: true },
  );
  return { ...server, root, ...passwordLogin(`ftp://${USER}@127.0.0.1:${server.port}`) };
}

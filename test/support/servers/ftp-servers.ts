import { writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { makeServerFolder, serverFile, startServerProcess } from './server-process.ts';
import { makeCertificate, PASSWORD, passwordLogin, USER, type TestServer } from './test-server.ts';

export interface VsftpdOptions {
  tls?: 'explicit' | 'implicit';
  /** Further lines of its configuration. */
  settings?: string[];
}

/** It has no MLSD. Without system accounts it knows only `ftp`, but checks that user's password. */
export async function startVsftpd({ tls, settings = [] }: VsftpdOptions = {}): Promise<TestServer> {
  const { dir, root } = makeServerFolder();
  const caFile = tls && makeCertificate(dir);
  writeFileSync(join(dir, 'passwords'), `${PASSWORD}\n`);
  const on = ['listen', 'run_as_launching_user', 'anonymous_enable', 'secure_email_list_enable'];
  on.push(
    'write_enable',
    'anon_upload_enable',
    'anon_mkdir_write_enable',
    'anon_other_write_enable',
  );
  if (tls) on.push('ssl_enable', 'allow_anon_ssl', 'force_anon_logins_ssl', 'force_anon_data_ssl');
  if (tls === 'implicit') on.push('implicit_ssl');
  const off = [
    'background',
    'seccomp_sandbox',
    'isolate',
    'isolate_network',
    'anon_world_readable_only',
  ];
  const server = await startServerProcess(dir, (port) => {
    const lines = [
      ...on.map((name) => `${name}=YES`),
      ...off.map((name) => `${name}=NO`),
      ...[
        'listen_address=127.0.0.1',
        `listen_port=${port}`,
        `anon_root=${root}`,
        // Its default, `ftp`, exists only where the package has been installed.
        `ftp_username=${userInfo().username}`,
        'delay_failed_login=0',
      ],
      ...[
        `email_password_file=${dir}/passwords`,
        `rsa_cert_file=${dir}/cert.pem`,
        `rsa_private_key_file=${dir}/key.pem`,
      ],
      ...settings,
    ];
    writeFileSync(join(dir, 'vsftpd.conf'), `${lines.join('\n')}\n`);
    return [serverFile('vsftpd', 'sbin/vsftpd'), join(dir, 'vsftpd.conf')];
  });
  const scheme = { none: 'ftp', explicit: 'ftpes', implicit: 'ftps' }[tls ?? 'none'];
  return { ...server, root, caFile, ...passwordLogin(`${scheme}://ftp@127.0.0.1:${server.port}`) };
}

/** It has MLSD. Its log has a line for each transfer. */
export async function startPyftpdlib(): Promise<TestServer> {
  const { dir, root } = makeServerFolder();
  const server = await startServerProcess(dir, (port) => [
    ...['/usr/bin/python3', '-m', 'pyftpdlib', '--interface', '127.0.0.1', '--port', String(port)],
    ...['--write', '--directory', root, '--username', USER, '--password', PASSWORD],
  ]);
  return { ...server, root, ...passwordLogin(`ftp://${USER}@127.0.0.1:${server.port}`) };
}

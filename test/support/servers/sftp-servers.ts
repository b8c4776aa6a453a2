import { execFileSync } from 'node:child_process';
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  makeServerFolder,
  serverAccount,
  serverFile,
  startServerProcess,
} from './server-process.ts';
import { PASSWORD, passwordLogin, USER, type TestServer } from './test-server.ts';

export interface OpenSsh extends TestServer {
  root: string;
  /** Holds `user_key`, `locked_key` (whose passphrase is `PASSWORD`) and the host's keys. */
  dir: string;
}

/** Returns the public key as `TYPE BASE64`. */
export function makeKey(path: string, { type = 'ed25519', passphrase = '' } = {}): string {
  execFileSync('ssh-keygen', ['-q', '-t', type, '-N', passphrase, '-a', '1', '-C', '', '-f', path]);
  return readFileSync(`${path}.pub`, 'utf8').trim();
}

/** The first value of a setting counts, so `extraSettings` override the others. */
export async function startOpenSsh(extraSettings: string[] = []): Promise<OpenSsh> {
  const { dir, root } = makeServerFolder();
  const { username, uid, gid } = serverAccount();
  const file = (name: string): string => join(dir, name);
  const hostKey = makeKey(file('host_ed25519'));
  makeKey(file('host_ecdsa'), { type: 'ecdsa' });
  makeKey(file('stranger_key'));
  const userKeys = [
    makeKey(file('user_key')),
    makeKey(file('locked_key'), { passphrase: PASSWORD }),
  ];
  writeFileSync(file('authorized_keys'), userKeys.join('\n'));
  // The cache may be out of that user's reach.
  copyFileSync(serverFile('sshd', 'sbin/sshd'), file('sshd'));
  execFileSync('chown', ['-R', `${uid}:${gid}`, dir]);
  const settings = [
    ...extraSettings,
    `HostKey ${file('host_ed25519')}`,
    `HostKey ${file('host_ecdsa')}`,
    `AuthorizedKeysFile ${file('authorized_keys')}`,
    'Subsystem sftp internal-sftp',
    `ForceCommand internal-sftp -d ${root}`,
    'DisableForwarding yes',
    'PidFile none',
    'StrictModes no',
    'PasswordAuthentication no',
    'KbdInteractiveAuthentication no',
  ].flatMap((setting) => ['-o', setting]);
  const server = await startServerProcess(
    dir,
    (port) => [
      file('sshd'),
      '-D',
      '-e',
      '-f',
      '/dev/null',
      '-o',
      `ListenAddress 127.0.0.1:${port}`,
      ...settings,
    ],
    { uid, gid },
  );
  return {
    ...server,
    dir,
    root,
    location: {
      address: `sftp://${username}@127.0.0.1:${server.port}${root}`,
      login: { method: 'key', keyFile: file('user_key') },
    },
    wrongLogin: { login: { method: 'key', keyFile: file('stranger_key') } },
    knownHost: `[127.0.0.1]:${server.port} ${hostKey}`,
  };
}

/** Another implementation, and one that can check a password without a system account. */
export async function startRcloneSftp(): Promise<TestServer> {
  const { dir, root } = makeServerFolder();
  const hostKey = makeKey(join(dir, 'host_key'));
  const server = await startServerProcess(dir, (port) => [
    ...[
      'rclone',
      'serve',
      'sftp',
      root,
      '--addr',
      `127.0.0.1:${port}`,
      '--user',
      USER,
      '--pass',
      PASSWORD,
    ],
    ...['--key', 'host_key', '--authorized-keys', '', '--config', '', '--cache-dir', dir],
  ]);
  return {
    ...server,
    root,
    ...passwordLogin(`sftp://${USER}@127.0.0.1:${server.port}`),
    knownHost: `[127.0.0.1]:${server.port} ${hostKey}`,
  };
}

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import ssh2, { type AuthenticationType } from 'ssh2';
import { onTestFinished } from 'vitest';
import { ignore } from '../../../main/base/async/abort.ts';
import { tempFolder } from '../files.ts';
import { makeKey } from './sftp-servers.ts';
import { PASSWORD, passwordLogin, USER } from './test-server.ts';

export interface SshQuirks {
  /** SFTP requests that it denies, joined by commas. */
  forbidden?: string;
  software?: string;
  methods?: AuthenticationType[];
}

/** OpenSSH's real SFTP server, behind an SSH server that has another name and counts passwords. */
export async function startScriptedSsh({ forbidden, software, methods = ['password'] }: SshQuirks) {
  const [keyFile, root] = [join(tempFolder(), 'key'), tempFolder()];
  const hostKey = makeKey(keyFile);
  const passwords: (string | undefined)[] = [];
  const server = new ssh2.Server(
    { hostKeys: [readFileSync(keyFile)], ident: software },
    (client) => {
      client.on('error', ignore).on('authentication', (login) => {
        const check = (password?: string) => (
          passwords.push(password),
          password === PASSWORD ? login.accept() : login.reject(methods)
        );
        if (!methods.includes(login.method)) login.reject(methods);
        else if (login.method === 'password') check(login.password);
        else if (login.method === 'keyboard-interactive')
          login.prompt([{ prompt: 'Password:', echo: false }], ([answer]) => check(answer));
      });
      client.on('session', (accept) =>
        accept().on('subsystem', (open) => {
          const child = spawn('/usr/lib/openssh/sftp-server', [
            '-d',
            root,
            ...(forbidden ? ['-P', forbidden] : []),
          ]);
          child.stdout.pipe(open()).pipe(child.stdin.on('error', ignore));
          client.on('close', () => child.kill());
        }),
      );
    },
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const { port } = server.address() as AddressInfo;
  return {
    root,
    passwords,
    knownHost: `[127.0.0.1]:${port} ${hostKey}`,
    ...passwordLogin(`sftp://${USER}@127.0.0.1:${port}${root}`),
  };
}

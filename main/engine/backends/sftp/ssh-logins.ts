import { readFile } from 'node:fs/promises';
import { homedir, userInfo } from 'node:os';
import { join } from 'node:path';
import ssh2, { type AnyAuthMethod, type ParsedKey } from 'ssh2';
import { SluiceError } from '../../../../shared/errors.ts';
import { ignore } from '../../../base/async/abort.ts';
import { rethrowDiskError } from '../../../base/fs/errors.ts';
import type { ServerAccount } from '../remote/remote.ts';

const DEFAULT_KEY_FILES = ['id_ed25519', 'id_ecdsa', 'id_rsa'];
const WINDOWS_AGENT = '\\\\.\\pipe\\openssh-ssh-agent';

async function readKey(file: string, passphrase?: string): Promise<ParsedKey> {
  const content = await readFile(file).catch(rethrowDiskError('read', file));
  const key = ssh2.utils.parseKey(content, passphrase);
  if (!(key instanceof Error) && key.isPrivateKey()) return key;
  const reason = !(key instanceof Error)
    ? 'is a public key. Choose the private one'
    : /passphrase/i.test(key.message)
      ? 'needs its right passphrase'
      : 'is not a key in the OpenSSH, PEM or PuTTY format';
  throw new SluiceError('auth-required', `${file} ${reason}.`);
}

/** The ways to log in, in the order to try them. A key's passphrase never goes to the server. */
export async function loginsOf({
  address,
  login,
  secret,
}: ServerAccount): Promise<AnyAuthMethod[]> {
  const username = address.user || userInfo().username;
  if (login.method === 'key')
    return [{ type: 'publickey', username, key: await readKey(login.keyFile, secret) }];
  if (secret !== undefined) {
    return [
      { type: 'password', username, password: secret },
      {
        type: 'keyboard-interactive',
        username,
        prompt: (_name, _instructions, _language, prompts, answer) =>
          answer(prompts.map(({ echo }) => (echo ? '' : secret))),
      },
    ];
  }
  const agent = process.env.SSH_AUTH_SOCK ?? (process.platform === 'win32' ? WINDOWS_AGENT : '');
  const keys = await Promise.all(
    // One that is missing or locked is not for use without the agent.
    DEFAULT_KEY_FILES.map((name) => readKey(join(homedir(), '.ssh', name)).catch(ignore)),
  );
  return [
    ...(agent ? [{ type: 'agent' as const, username, agent }] : []),
    ...keys.flatMap((key) => (key ? { type: 'publickey' as const, username, key } : [])),
    { type: 'none', username },
  ];
}

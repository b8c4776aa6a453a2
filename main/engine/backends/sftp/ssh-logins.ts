import { readFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join } from 'node:path';
import ssh2, { type AnyAuthMethod, type AuthHandlerMiddleware, type ParsedKey } from 'ssh2';
import { SluiceError } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import { ignore } from '../../../base/async/abort.ts';
import { rethrowDiskError } from '../../../base/fs/errors.ts';
import type { ServerAccount } from '../remote/remote.ts';
import type { SshConfig } from './ssh-config.ts';

const DEFAULT_KEY_FILES = ['id_ed25519', 'id_ecdsa', 'id_rsa'];
const WINDOWS_AGENT = '\\\\.\\pipe\\openssh-ssh-agent';

type AccountLogin = Pick<ServerAccount, 'login' | 'secret'>;

async function readKey(file: string, passphrase?: string): Promise<ParsedKey> {
  const content = await readFile(file).catch(rethrowDiskError('read', file));
  const key = ssh2.utils.parseKey(content, passphrase);
  if (!(key instanceof Error) && key.isPrivateKey()) return key;
  // The library's errors have no codes.
  const reason = !(key instanceof Error)
    ? 'ssh.publicKey'
    : /passphrase/i.test(key.message)
      ? 'ssh.needsPassphrase'
      : 'ssh.notAKey';
  throw new SluiceError('auth-required', msg(reason, { file }));
}

function agentOf({ identityAgent = 'SSH_AUTH_SOCK' }: SshConfig): string | undefined {
  if (identityAgent === 'none') return undefined;
  if (identityAgent.startsWith('$')) return process.env[identityAgent.slice(1)];
  if (identityAgent !== 'SSH_AUTH_SOCK') return identityAgent;
  return process.env.SSH_AUTH_SOCK ?? (process.platform === 'win32' ? WINDOWS_AGENT : undefined);
}

async function keyLogins(config: SshConfig): Promise<AnyAuthMethod[]> {
  const { user: username, identityFiles, identitiesOnly } = config;
  const isConfigured = identityFiles.length > 0;
  const files = isConfigured
    ? identityFiles
    : DEFAULT_KEY_FILES.map((name) => join(homedir(), '.ssh', name));
  // A key that is missing or locked can only be used through the agent.
  const keys = await Promise.all(files.map((file) => readKey(file).catch(ignore)));
  const fromFiles = keys.flatMap((key) =>
    key ? { type: 'publickey' as const, username, key } : [],
  );
  const agent = identitiesOnly && fromFiles.length === files.length ? undefined : agentOf(config);
  const fromAgent = agent ? [{ type: 'agent' as const, username, agent }] : [];
  // An agent with many keys could use up the server's few tries.
  return isConfigured ? [...fromFiles, ...fromAgent] : [...fromAgent, ...fromFiles];
}

function passwordLogins(username: string, password: string): AnyAuthMethod[] {
  let isAnswered = false;
  return [
    { type: 'password', username, password },
    {
      type: 'keyboard-interactive',
      username,
      prompt(_name, _instructions, _language, prompts, answer) {
        const asksSecret = prompts.some(({ echo }) => !echo);
        answer(prompts.map(({ echo }) => (echo || isAnswered ? '' : password)));
        isAnswered ||= asksSecret;
      },
    },
  ];
}

/** A key's passphrase never goes to the server. */
async function loginsOf(
  { login, secret }: AccountLogin,
  config: SshConfig,
): Promise<AnyAuthMethod[]> {
  const { user: username } = config;
  if (login.method === 'key')
    return [{ type: 'publickey', username, key: await readKey(login.keyFile, secret) }];
  return secret === undefined ? keyLogins(config) : passwordLogins(username, secret);
}

/** Tries the methods that the server offers. A password is sent once, as servers count failures. */
export async function authHandlerFor(
  credentials: AccountLogin,
  config: SshConfig,
): Promise<AuthHandlerMiddleware> {
  // The answer to `none` lists the server's methods.
  let untried: AnyAuthMethod[] = [
    { type: 'none', username: config.user },
    ...(await loginsOf(credentials, config)),
  ];
  return (offered: string[] | null, _isPartial, next) => {
    const isOffered = ({ type }: AnyAuthMethod): boolean =>
      !offered?.length || offered.includes(type === 'agent' ? 'publickey' : type);
    const login = untried.find(isOffered);
    untried = login?.type === 'password' ? [] : untried.filter((other) => other !== login);
    // The library takes `false` for "no method is left", though its types do not say so.
    (next as (login: AnyAuthMethod | false) => void)(login ?? false);
  };
}

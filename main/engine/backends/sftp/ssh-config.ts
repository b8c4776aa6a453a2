import { hostname as localHostname, homedir, userInfo } from 'node:os';
import { join } from 'node:path';
import { SluiceError } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import { exec } from '../../../base/child-process.ts';
import { expandHome } from '../../../base/fs/file-names.ts';
import { matchesPatterns } from './host-patterns.ts';
import { includedFiles, readDirectives, type Directive } from './ssh-config-file.ts';

// The rules are those of ssh_config(5). The `ssh-config` package has no Include, and blocks the
// event loop for Match exec.

const SYSTEM_FOLDER = '/etc/ssh';
const MAX_INCLUDE_DEPTH = 16;
const MATCH_EXEC_TIMEOUT_MS = 30_000;

/** What an address says. It overrides the files. */
export interface SshDestination {
  host: string;
  user?: string | undefined;
  port?: number | undefined;
}

export interface SshConfig {
  /** A `Host` line other than `Host *` applies. */
  isNamed: boolean;
  hostname: string;
  port: number;
  user: string;
  identityFiles: string[];
  identitiesOnly: boolean;
  identityAgent: string | undefined;
  hostKeyAlias: string | undefined;
  knownHostsFiles: string[];
  proxyJump: string | undefined;
  /** Ready for the shell. */
  proxyCommand: string | undefined;
}

/** One pass over the files for one destination. The first value of each keyword counts. */
class Evaluation {
  readonly values = new Map<string, Directive>();
  readonly identityFiles = new Set<string>();
  isNamed = false;
  wantsFinalPass = false;
  isFinalPass = false;

  readonly #destination: SshDestination;

  constructor(destination: SshDestination) {
    this.#destination = destination;
  }

  first(keyword: string): string | undefined {
    return this.values.get(keyword)?.args[0];
  }

  get hostname(): string {
    const { host } = this.#destination;
    return (
      this.first('hostname')
        ?.replace(/%([%h])/g, (_, token) => (token === 'h' ? host : '%'))
        .toLowerCase() ?? host
    );
  }

  get user(): string {
    return this.#destination.user || (this.first('user') ?? userInfo().username);
  }

  get port(): number {
    return this.#destination.port ?? Number(this.first('port') ?? 22);
  }

  expand(text: string): string {
    const tokens: Partial<Record<string, () => string | number>> = {
      '%': () => '%',
      d: homedir,
      h: () => this.hostname,
      l: localHostname,
      n: () => this.#destination.host,
      p: () => this.port,
      r: () => this.user,
      u: () => userInfo().username,
    };
    return text.replace(/%(.)/g, (whole, name: string) => String(tokens[name]?.() ?? whole));
  }

  expandPath(text: string): string {
    const expanded = text.replace(/\$\{(\w+)\}/g, (_, name: string) => process.env[name] ?? '');
    return expandHome(this.expand(expanded));
  }

  /** An address may hold any user name, and none may reach a shell as code. */
  expandCommand(command: string): string {
    if (command.includes('%r') && !/^\w[\w.@-]*$/.test(this.user))
      throw new SluiceError('invalid-input', msg('ssh.unsafeUser', { user: this.user }));
    return this.expand(command);
  }

  async read(file: string, folder: string, depth = 0): Promise<void> {
    // Undefined is a Match block that cannot be decided.
    let applies: boolean | undefined = true;
    for (const directive of await readDirectives(file)) {
      const { keyword, args, line } = directive;
      if (keyword === 'host') applies = this.#matchesHost(args);
      else if (keyword === 'match') applies = await this.#matches(args);
      else if (applies === undefined && /^(proxy|include)/.test(keyword))
        throw new SluiceError('unsupported', msg('ssh.unknownMatch', { file, line }));
      else if (!applies) continue;
      else if (keyword !== 'include') this.#set(directive, file);
      else if (depth === MAX_INCLUDE_DEPTH)
        throw new SluiceError('invalid-input', msg('ssh.includeLoop', { file, line }));
      else
        for (const included of await includedFiles(args, folder))
          await this.read(included, folder, depth + 1);
    }
  }

  #set(directive: Directive, file: string): void {
    const {
      keyword,
      args: [value = ''],
      line,
    } = directive;
    if (keyword === 'port' && !(/^\d+$/.test(value) && Number(value) > 0 && Number(value) < 65_536))
      throw new SluiceError('invalid-input', msg('ssh.badPort', { file, line }));
    if (keyword === 'identityfile') this.identityFiles.add(value);
    // ProxyJump and ProxyCommand compete for one setting.
    const name = keyword === 'proxyjump' || keyword === 'proxycommand' ? 'proxy' : keyword;
    if (!this.values.has(name)) this.values.set(name, directive);
  }

  #matchesHost(patterns: string[]): boolean {
    const matches = matchesPatterns(
      patterns,
      this.isFinalPass ? this.hostname : this.#destination.host,
    );
    this.isNamed ||= matches && !patterns.includes('*');
    return matches;
  }

  async #matches(args: string[]): Promise<boolean | undefined> {
    let isCertain = true;
    for (const rest = [...args]; rest.length > 0;) {
      const [, negation, name = ''] = /^(!?)(.*)$/.exec(rest.shift()?.toLowerCase() ?? '') ?? [];
      const holds = await this.#holds(
        name,
        /^(all|final|canonical)$/.test(name) ? '' : (rest.shift() ?? ''),
      );
      if (holds === undefined) isCertain = false;
      else if (holds === Boolean(negation)) return false;
    }
    return isCertain || undefined;
  }

  async #holds(criterion: string, argument: string): Promise<boolean | undefined> {
    const patterns = argument.split(',');
    switch (criterion) {
      case 'all':
        return true;
      case 'final':
      case 'canonical':
        this.wantsFinalPass ||= criterion === 'final';
        return this.isFinalPass;
      case 'host':
        return matchesPatterns(patterns, this.hostname);
      case 'originalhost':
        return matchesPatterns(patterns, this.#destination.host);
      case 'user':
        return matchesPatterns(patterns, this.user);
      case 'localuser':
        return matchesPatterns(patterns, userInfo().username);
      case 'exec':
        return new Promise((resolve) => {
          const command = this.expandCommand(argument);
          exec(command, { timeout: MATCH_EXEC_TIMEOUT_MS }, (error) =>
            resolve(error?.killed ? undefined : !error),
          );
        });
      default:
        return undefined;
    }
  }
}

/** Reads the user's and the system's OpenSSH configuration for one destination. */
export async function readSshConfig(destination: SshDestination): Promise<SshConfig> {
  const found = new Evaluation(destination);
  const userFolder = join(homedir(), '.ssh');
  const readAll = async (): Promise<void> => {
    await found.read(join(userFolder, 'config'), userFolder);
    await found.read(join(SYSTEM_FOLDER, 'ssh_config'), SYSTEM_FOLDER);
  };
  await readAll();
  found.isFinalPass = found.wantsFinalPass;
  if (found.isFinalPass) await readAll();

  const proxy =
    found.first('proxy')?.toLowerCase() === 'none' ? undefined : found.values.get('proxy');
  const agent = found.first('identityagent');
  const paths = (texts: Iterable<string>): string[] =>
    [...texts].filter((text) => text !== 'none').map((text) => found.expandPath(text));
  return {
    isNamed: found.isNamed,
    hostname: found.hostname,
    port: found.port,
    user: found.user,
    identityFiles: paths(found.identityFiles),
    identitiesOnly: /^(yes|true)$/i.test(found.first('identitiesonly') ?? ''),
    identityAgent: agent && found.expandPath(agent),
    hostKeyAlias: found.first('hostkeyalias'),
    knownHostsFiles: paths(found.values.get('userknownhostsfile')?.args ?? []),
    proxyJump: proxy?.keyword === 'proxyjump' ? found.expand(proxy.args[0] ?? '') : undefined,
    proxyCommand: proxy?.keyword === 'proxycommand' ? found.expandCommand(proxy.text) : undefined,
  };
}

import { spawn, type ChildProcess, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { serverRoot, type ServerName } from '../../../scripts/setup/unpacked-servers.ts';
import { freePort } from '../free-port.ts';

const PORT_ATTEMPTS = 5;
// The server dies when our end of its standard input closes, so it cannot outlive a killed test.
const UNTIL_STDIN_CLOSES =
  'exec 3<&0; (read -r _ <&3; kill -9 $$) >/dev/null 2>&1 & exec "$@" </dev/null 3<&-';

export interface ServerProcess {
  port: number;
  /** Its standard output and error so far. */
  log(): string;
  /** `kill -9`, with the processes that serve its connections. */
  kill(): Promise<void>;
  /** Stops its processes where they are. Connections stay open, and nothing answers. */
  freeze(): void;
  /** On the same port, after `kill`. */
  restart(): Promise<void>;
  /** Kills it and removes its folder. */
  stop(): Promise<void>;
}

export interface ServerFolder {
  /** For its configuration. */
  dir: string;
  /** What it serves. */
  root: string;
}

export function makeServerFolder(): ServerFolder {
  const dir = realpathSync(mkdtempSync(join(tmpdir(), 'sluice-server-')));
  mkdirSync(join(dir, 'root'));
  return { dir, root: join(dir, 'root') };
}

/** Not root, where a server would need a system account and could write anywhere. */
export function serverAccount(): { username: string; uid: number; gid: number } {
  return process.getuid?.() === 0 ? { username: 'daemon', uid: 1, gid: 1 } : userInfo();
}

/** A path below the server's `/usr`, wherever the set-up has put that. */
export function serverFile(name: ServerName, path: string): string {
  const root = serverRoot(name);
  if (!root) throw new Error(`${name} is missing. "npm run test:unit" provides it.`);
  return join(root, 'usr', path);
}

/** `configure` writes what the server needs for a port, and returns its command line. */
export async function startServerProcess(
  dir: string,
  configure: (port: number) => string[],
  options: SpawnOptions = {},
): Promise<ServerProcess> {
  let child: ChildProcess;
  let closed: Promise<unknown> = Promise.resolve();
  let log = '';
  async function start(port: number): Promise<void> {
    child = spawn('sh', ['-c', UNTIL_STDIN_CLOSES, 'sh', ...configure(port)], {
      cwd: dir,
      ...options,
    });
    closed = once(child, 'close');
    for (const output of [child.stdout, child.stderr])
      output?.on('data', (chunk: Buffer) => (log += chunk.toString()));
    while (!(await accepts(port))) {
      if (child.exitCode !== null || child.signalCode)
        throw new Error(`The server did not start:\n${log}`);
      await delay(20);
    }
  }
  async function kill(): Promise<void> {
    if (child.pid && child.exitCode === null && !child.signalCode)
      signalFamily(child.pid, 'SIGKILL');
    await closed;
  }
  for (let attempt = 1; ; attempt++) {
    const port = await freePort();
    try {
      await start(port);
    } catch (error) {
      // Another process may take the port between our check and the server's bind.
      if (attempt < PORT_ATTEMPTS && /in use|bind/i.test(log)) continue;
      throw error;
    }
    const stop = () => kill().then(() => rmSync(dir, { recursive: true, force: true }));
    const freeze = () => signalFamily(child.pid as number, 'SIGSTOP');
    return { port, log: () => log, kill, freeze, restart: () => start(port), stop };
  }
}

/** OpenSSH and vsftpd serve each connection in a session of its own, outside the process group. */
function signalFamily(pid: number, signal: NodeJS.Signals): void {
  try {
    process.kill(pid, 'SIGSTOP');
    const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8');
    for (const child of children.split(' ').filter(Boolean)) signalFamily(Number(child), signal);
    process.kill(pid, signal);
  } catch (error) {
    if (!['ESRCH', 'ENOENT'].includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
  }
}

export function accepts(port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect(port, '127.0.0.1', () => resolve(socket.destroy().localPort !== port));
    socket.on('error', () => resolve(false));
  });
}

import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import type { Outcome } from '../../main/cli/output/outcome.ts';
import { relativePath } from './files.ts';
import { startNginx, type Nginx, type NginxOptions } from './nginx.ts';

const CHECKOUT = join(import.meta.dirname, '../..');
/** It starts several times faster than the source. */
export const BUILT_SLUICE = [process.execPath, join(CHECKOUT, 'bin/sluice.cjs')];
export const SLUICE_FROM_SOURCE = [process.execPath, join(CHECKOUT, 'main/cli/main.ts')];

export interface Ended {
  status: number | null;
  signal: NodeJS.Signals | null;
  stdout: string;
  stderr: string;
}

export interface Running {
  child: ChildProcessWithoutNullStreams;
  /** So far. */
  output: { stdout: string; stderr: string };
  /** Settles once nothing holds the process's output open, its children included. */
  ended: Promise<Ended>;
  stop(signal: NodeJS.Signals): Promise<Ended>;
}

/** Leaves out a last line that a kill cut short. */
export function outcomes({ stdout }: { stdout: string }): Outcome[] {
  return stdout
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line) as Outcome);
}

/** A data folder, a current folder and an nginx for real `sluice` processes, for one test. */
export class Sandbox {
  readonly root: string;
  readonly nginx: Nginx;
  /** The commands' current folder. */
  readonly out: string;
  home: string;
  program = BUILT_SLUICE;

  private constructor(root: string, nginx: Nginx) {
    this.root = root;
    this.nginx = nginx;
    this.out = join(root, 'out');
    this.home = join(root, 'home');
  }

  static async create(nginxDirectives = '', network?: NginxOptions['network']): Promise<Sandbox> {
    const root = realpathSync(await mkdtemp(join(tmpdir(), 'sluice-cli-')));
    onTestFinished(() => rm(root, { recursive: true, force: true }));
    for (const name of ['out', 'served']) mkdirSync(join(root, name));
    const throttle = `if (-f "${root}/throttle$uri") { set $limit_rate 64k; }`;
    const server = `${throttle} ${nginxDirectives}`;
    const nginx = await startNginx({ root: join(root, 'served'), server, network });
    onTestFinished(() => nginx.stop());
    return new Sandbox(root, nginx);
  }

  /** Writes a file outside the current folder, and returns its path. */
  write(name: string, content: string | Buffer): string {
    const path = join(this.root, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
    return path;
  }

  /** Serves random bytes, and returns their link. */
  serve(name: string, bytes = 20_000): string {
    this.write(`served/${name}`, randomBytes(bytes));
    return `${this.nginx.url}/${encodeURIComponent(name)}`;
  }

  /** A file too slow to finish within a test, except for requests made after `speedUp`. */
  serveSlowly(name: string): string {
    this.write(`throttle/${name}`, '');
    return this.serve(name, 32 * 1024 * 1024);
  }

  speedUp(): void {
    rmSync(join(this.root, 'throttle'), { recursive: true });
  }

  start(args: string[], { ownProcessGroup = false, env = {} } = {}): Running {
    const [program = '', ...programArgs] = this.program;
    const child = spawn(program, [...programArgs, ...args], {
      cwd: this.out,
      detached: ownProcessGroup,
      env: {
        ...process.env,
        SLUICE_HOME: this.home,
        ...env,
      },
    });
    const output = { stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr'] as const) {
      child[name].setEncoding('utf8').on('data', (text: string) => (output[name] += text));
    }
    const ended = once(child, 'close').then((): Ended => {
      return { status: child.exitCode, signal: child.signalCode, ...output };
    });
    const stop = (signal: NodeJS.Signals): Promise<Ended> => {
      child.kill(signal);
      return ended;
    };
    onTestFinished(async () => void (await stop('SIGKILL')));
    return { child, output, ended, stop };
  }

  run(...args: string[]): Promise<Ended> {
    return this.start(args).ended;
  }

  async startServe(): Promise<Running> {
    const serve = this.start(['serve']);
    await expect.poll(() => serve.output.stderr).toContain('Running the queue');
    return serve;
  }

  async tasks(): Promise<Outcome[]> {
    const listed = await this.run('list', '--json');
    expect(listed).toMatchObject({ status: 0 });
    return outcomes(listed);
  }

  /** Everything in the current folder, partial files included. */
  files(): string[] {
    return readdirSync(this.out, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => relativePath(this.out, join(entry.parentPath, entry.name)))
      .sort();
  }

  async untilStarted(name: string): Promise<void> {
    await expect.poll(() => this.files()).toContain(`${name}.sluice-part`);
  }

  /** Whether a file in the current folder has the bytes that were served. */
  isRight(path: string, servedName = path): boolean {
    const served = readFileSync(join(this.root, 'served', servedName));
    return readFileSync(join(this.out, path)).equals(served);
  }

  /** Asserts that the current folder holds these served files, whole, and nothing else. */
  expectOnly(...names: string[]): void {
    expect(this.files()).toEqual(names.toSorted());
    expect(names.filter((name) => !this.isRight(name))).toEqual([]);
  }
}

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { ISOLATED_ENVIRONMENT } from '../support/isolated-environment.ts';
import type { FixtureServer } from './fixture-server.ts';

/** A built checkout, of this commit or of a release, with a user's folders and a server. */
export class Installation {
  readonly checkout: string;
  readonly root: string;
  readonly server: FixtureServer;

  constructor(checkout: string, root: string, server: FixtureServer) {
    this.checkout = checkout;
    this.root = root;
    this.server = server;
    mkdirSync(root, { recursive: true });
  }

  path(name: string): string {
    return join(this.root, name);
  }

  url(name: string): string {
    return `http://${this.server.host}/${name}`;
  }

  start(args: string[], input = '') {
    const child = spawn(process.execPath, [join(this.checkout, 'bin/sluice.cjs'), ...args], {
      cwd: this.root,
      // Tasks store parts of the environment, and the names of conflict copies hold a local time.
      env: { ...ISOLATED_ENVIRONMENT, TZ: 'UTC', SLUICE_HOME: this.path('data') },
    });
    child.stdin.end(input);
    const output = { stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr'] as const)
      child[name].setEncoding('utf8').on('data', (text: string) => (output[name] += text));
    const ended = once(child, 'close').then(() => ({ status: child.exitCode, ...output }));
    return { child, output, ended };
  }

  /** Returns the standard output. Rejects unless the command succeeds. */
  async run(args: string[], input?: string): Promise<string> {
    const { status, stdout, stderr } = await this.start(args, input).ended;
    if (status !== 0) throw new Error(`sluice ${args.join(' ')} exited with ${status}:\n${stderr}`);
    return stdout;
  }

  async json<Line = Record<string, unknown>>(...args: string[]): Promise<Line[]> {
    return jsonLines<Line>(await this.run([...args, '--json']));
  }

  /** Replaces what differs between machines with placeholders. */
  generalise(text: string): string {
    return text.replaceAll(this.root, '{{root}}').replaceAll(this.server.host, '{{server}}');
  }

  localise(text: string): string {
    return text.replaceAll('{{root}}', this.root).replaceAll('{{server}}', this.server.host);
  }
}

export function jsonLines<Line = unknown>(text: string): Line[] {
  return text.split('\n').flatMap((line) => (line ? [JSON.parse(line) as Line] : []));
}

export async function waitFor(what: string, holds: () => boolean | Promise<boolean>) {
  const deadline = Date.now() + 120_000;
  while (!(await holds())) {
    if (Date.now() > deadline) throw new Error(`Timed out waiting for ${what}.`);
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
}

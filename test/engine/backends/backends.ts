import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, vi } from 'vitest';
import type { Capabilities } from '../../../main/engine/backends/location.ts';
import type { CopyRequest } from '../../../shared/api/copies.ts';
import type { Task } from '../../../shared/task.ts';
import type { RunOptions } from '../../../shared/api/sync.ts';
import { DEFAULT_SETUP, type SyncMode } from '../../../shared/sync.ts';
import { TestEngine } from '../../support/engine.ts';
import { tempFolder } from '../../support/files.ts';
import {
  startLighttpdDav,
  startNginxDav,
  startRcloneDav,
} from '../../support/servers/dav-servers.ts';
import { startPyftpdlib, startVsftpd } from '../../support/servers/ftp-servers.ts';
import { startSwift } from '../../support/servers/s3-server.ts';
import { startOpenSsh, startRcloneSftp } from '../../support/servers/sftp-servers.ts';
import type { TestServer } from '../../support/servers/test-server.ts';
import { startMinio, startRcloneFtp, startRcloneS3 } from '../../support/servers/conda-servers.ts';
import {
  startApacheBehindProxy,
  startApacheDav,
  startProftpd,
  startPureFtpd,
} from '../../support/servers/debian-servers.ts';
import { byTier } from '../../support/tier.ts';

export interface BackEnd {
  name: string;
  start: () => Promise<TestServer>;
  /** Whether an upload goes on where it stopped. */
  resumesUploads: boolean;
  /** Where the server falls short of its protocol. */
  lacks?: (keyof Capabilities)[];
  /** Folder names that it would rewrite or does not allow. */
  refuses?: RegExp;
}

const ONE_PER_PROTOCOL: BackEnd[] = [
  { name: 'OpenSSH', start: () => startOpenSsh(['RekeyLimit 10M']), resumesUploads: true },
  { name: 'nginx WebDAV', start: startNginxDav, resumesUploads: false },
  {
    name: 'vsftpd with explicit TLS',
    start: () => startVsftpd({ tls: 'explicit' }),
    resumesUploads: true,
  },
  { name: 'Swift S3', start: startSwift, resumesUploads: true },
];

const OTHERS: BackEnd[] = [
  { name: 'rclone SFTP', start: startRcloneSftp, resumesUploads: false, lacks: ['links'] },
  { name: 'ProFTPD SFTP', start: () => startProftpd({ sftp: true }), resumesUploads: true },
  {
    name: 'rclone WebDAV with TLS',
    start: () => startRcloneDav({ tls: true }),
    resumesUploads: false,
  },
  { name: 'lighttpd WebDAV with Digest', start: startLighttpdDav, resumesUploads: false },
  { name: 'Apache WebDAV', start: startApacheDav, resumesUploads: false },
  { name: 'Apache behind a TLS proxy', start: startApacheBehindProxy, resumesUploads: false },
  { name: 'pyftpdlib', start: startPyftpdlib, resumesUploads: true },
  { name: 'ProFTPD FTP', start: () => startProftpd(), resumesUploads: false, refuses: /\*/ },
  { name: 'Pure-FTPd', start: () => startPureFtpd(), resumesUploads: true, refuses: / $/ },
  { name: 'rclone FTP', start: startRcloneFtp, resumesUploads: false },
  { name: 'MinIO', start: () => startMinio(), resumesUploads: true },
  { name: 'versioned MinIO', start: () => startMinio({ versioned: true }), resumesUploads: true },
  { name: 'rclone S3', start: startRcloneS3, resumesUploads: false },
];

export const BACK_ENDS = byTier({
  usual: ONE_PER_PROTOCOL,
  extended: [...ONE_PER_PROTOCOL, ...OTHERS],
});

/** One server for all tests of the enclosing `describe`. */
export function useServer<Server extends TestServer>(start: () => Promise<Server>): () => Server {
  let server: Server;
  // The first start of a server of the extended tests fetches it.
  beforeAll(async () => void (server = await start()), 600_000);
  afterAll(() => server.stop());
  return () => server;
}

/** Keeps a test off the keys, agent and cloud accounts of whoever runs it. Returns its `~/.ssh`. */
export function useOwnHomeFolder(): string {
  const home = tempFolder();
  for (const name of Object.keys(process.env))
    if (/^AWS_|_proxy$/i.test(name)) vi.stubEnv(name, undefined);
  vi.stubEnv('HOME', home);
  vi.stubEnv('SSH_AUTH_SOCK', undefined);
  vi.stubEnv('AWS_EC2_METADATA_DISABLED', 'true');
  mkdirSync(join(home, '.ssh'));
  return join(home, '.ssh');
}

let folders = 0;

/** An engine that trusts the server and has it saved as `srv`, and a new address on it. */
export async function engineFor(
  server: Pick<TestServer, 'location' | 'knownHost' | 'caFile'>,
): Promise<{ sluice: TestEngine; folder: string; name: string }> {
  writeFileSync(join(useOwnHomeFolder(), 'known_hosts'), server.knownHost ?? '');
  const sluice = await TestEngine.start({ caFile: server.caFile ?? '' });
  await sluice.call('locations.save', { name: 'srv', ...server.location });
  const name = `folder-${++folders}`;
  return { sluice, folder: `srv:${name}`, name };
}

/** Adds one copy, and returns its id. */
export async function addCopy(
  sluice: TestEngine,
  source: string,
  dir: string,
  request: Partial<CopyRequest> = {},
): Promise<number> {
  const { ids, rejected } = await sluice.call('copies.add', { sources: [source], dir, ...request });
  expect(rejected).toEqual([]);
  return ids[0] as number;
}

/** Adds one copy, and returns it as it ended. */
export async function copy(...args: Parameters<typeof addCopy>): Promise<Task> {
  return args[0].ended(await addCopy(...args));
}

/** Returns the function that runs the sync to its end. */
export function syncer(sluice: TestEngine, mode: SyncMode, left: string, right: string) {
  return async (options: RunOptions = {}) => {
    const { ids } = await sluice.call('sync.add', {
      setup: { ...DEFAULT_SETUP, mode, left, right },
      options,
    });
    return sluice.ended(ids[0] as number);
  };
}

export async function namesAt(sluice: TestEngine, address: string): Promise<string[]> {
  return (await sluice.call('locations.browse', { address })).entries.map(({ name }) => name);
}

export const DONE = { state: 'done', error: null };

/** Like `engineFor`, with a server that stops when the test ends. */
export async function engineWithOwnServer<Server extends TestServer>(start: () => Promise<Server>) {
  const server = await start();
  onTestFinished(() => server.stop());
  return { server, ...(await engineFor(server)) };
}

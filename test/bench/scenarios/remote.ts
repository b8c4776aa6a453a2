import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startNginxDav } from '../../support/servers/dav-servers.ts';
import { startOpenSsh } from '../../support/servers/sftp-servers.ts';
import { sluice } from '../contenders.ts';
import { startDelayRelay } from '../delay-relay.ts';
import { GIB, KIB, writePayload } from '../payloads.ts';
import type { Contender, Row, Stage } from '../scenario.ts';

/** A running server, and how each contender names a path on it. */
interface Served {
  root: string;
  env: Record<string, string>;
  forSluice(path: string): string;
  forRclone(path: string): string;
}

async function behindRelay(stage: Stage, port: number, delayMs: number): Promise<number> {
  if (delayMs === 0) return port;
  const relay = await startDelayRelay(port, delayMs);
  stage.onEnd(relay.stop);
  return relay.port;
}

async function serveSftp(stage: Stage, delayMs: number): Promise<Served> {
  const { root, dir, stop, location, knownHost = '', ...server } = await startOpenSsh();
  stage.onEnd(stop);
  const port = await behindRelay(stage, server.port, delayMs);
  const user = new URL(location.address).username;
  const ssh = join(stage.dir, '.ssh');
  mkdirSync(ssh);
  copyFileSync(join(dir, 'user_key'), join(ssh, 'id_ed25519'));
  writeFileSync(join(ssh, 'known_hosts'), knownHost.replace(`:${server.port} `, `:${port} `));
  // The server has no shell, so rclone is spared its attempts to run md5sum there.
  const options = `host=127.0.0.1,port=${port},user=${user},key_file=${ssh}/id_ed25519,shell_type=none,disable_hashcheck`;
  return {
    root,
    env: { HOME: stage.dir, SSH_AUTH_SOCK: '' },
    forSluice: (path) => `sftp://${user}@127.0.0.1:${port}${join(root, path)}`,
    forRclone: (path) => `:sftp,${options}:${join(root, path)}`,
  };
}

async function serveDav(stage: Stage, delayMs: number): Promise<Served> {
  const { root = '', stop, ...server } = await startNginxDav({ login: '' });
  stage.onEnd(stop);
  const port = await behindRelay(stage, server.port, delayMs);
  return {
    root,
    env: {},
    forSluice: (path) => `dav://127.0.0.1:${port}/${path}`,
    forRclone: (path) => `:webdav,url='http://127.0.0.1:${port}':${path}`,
  };
}

/** Its default of four transfers would leave it waiting on round trips. */
function rclone(from: string, to: string): Contender {
  const tuning = ['--transfers', '16', '--checkers', '16'];
  return {
    name: 'rclone',
    command: ['rclone', 'copy', '--config', '', '--quiet', ...tuning, from, to],
  };
}

const LOADS = {
  large: { title: 'one 1 GiB file', files: 1, bytes: GIB, delayMs: 0 },
  small: { title: '1,000 files of 16 KiB', files: 1000, bytes: 16 * KIB, delayMs: 0 },
  far: {
    title: '300 files of 16 KiB, through a relay that adds 50 ms',
    files: 300,
    bytes: 16 * KIB,
    delayMs: 50,
  },
};

function rowsFor(protocol: string, serve: typeof serveDav): Row[] {
  return Object.entries(LOADS).flatMap(([load, { title, files, bytes, delayMs }]) =>
    ['down', 'up'].map((way): Row => ({
      name: `${protocol.toLowerCase()}-${way}-${load}`,
      title: `${protocol} ${way}load of ${title}`,
      async prepare(stage) {
        const served = await serve(stage, delayMs);
        const source = join(way === 'down' ? served.root : stage.dir, 'files');
        mkdirSync(source);
        const names = Array.from({ length: files }, (_, index) => `${index}.bin`);
        const expected = new Map(
          names.map((name) => [`files/${name}`, writePayload(source, name, bytes)]),
        );
        const contenders =
          way === 'down'
            ? [
                sluice('copy', served.forSluice('files'), '.'),
                rclone(served.forRclone('files'), 'files'),
              ]
            : [
                sluice('copy', source, served.forSluice('')),
                rclone(source, served.forRclone('files')),
              ];
        return {
          expected,
          contenders: contenders.map((contender) => ({ ...contender, env: served.env })),
          ...(way === 'up' && { outputDir: served.root }),
        };
      },
    })),
  );
}

export const remoteRows: Row[] = [...rowsFor('SFTP', serveSftp), ...rowsFor('WebDAV', serveDav)];

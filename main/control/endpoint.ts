import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import {
  closeSync,
  constants,
  mkdirSync,
  openSync,
  readFileSync,
  rmdirSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import type { Server } from 'node:net';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { onDisk } from '../base/fs/errors.ts';

/** Where the owner listens. Each side proves with its token that it can read the data folder. */
export interface Endpoint {
  address: string;
  clientToken: string;
  ownerToken: string;
}

// sun_path holds 104 bytes on macOS and 108 on Linux.
const MAX_SOCKET_PATH_BYTES = 103;
const ENDPOINT_FILE_LENGTH = 512;
const SOCKET_NAME = 'engine.sock';

const endpointFile = (home: string): string => join(home, 'owner.json');
const randomHex = (bytes: number): string => randomBytes(bytes).toString('hex');

/** Null when there is none, or while the owner is still writing it. */
export function readEndpoint(home: string): Endpoint | null {
  try {
    const { address, clientToken, ownerToken } = JSON.parse(
      readFileSync(endpointFile(home), 'utf8'),
    ) as Record<string, unknown>;
    return typeof address === 'string' &&
      typeof clientToken === 'string' &&
      typeof ownerToken === 'string'
      ? { address, clientToken, ownerToken }
      : null;
  } catch {
    return null;
  }
}

/** The file keeps its space, so that Sluice still starts when its disk is full. */
function overwriteEndpointFile(home: string, text: string): void {
  const path = endpointFile(home);
  onDisk('write', path, () => {
    const descriptor = openSync(
      path,
      constants.O_WRONLY | constants.O_CREAT | constants.O_NOFOLLOW,
      0o600,
    );
    try {
      writeFileSync(descriptor, text.padEnd(ENDPOINT_FILE_LENGTH));
    } finally {
      closeSync(descriptor);
    }
  });
}

function removeSocket(address: string): void {
  if (basename(address) !== SOCKET_NAME) return;
  try {
    rmSync(address, { force: true });
    rmdirSync(dirname(address));
  } catch {
    // Gone already, or no longer ours. No address is used twice, so a leftover does no harm.
  }
}

/** Only the holder of the owner lock may call this. */
export function withdrawEndpoint(home: string): void {
  const endpoint = readEndpoint(home);
  if (!endpoint) return;
  overwriteEndpointFile(home, '');
  removeSocket(endpoint.address);
}

async function listen(server: Server, address: string): Promise<string> {
  await once(server.listen(address), 'listening');
  return address;
}

/** The data folder's path may be too long for a socket, or its file system may have none. */
async function listenPrivately(server: Server, home: string): Promise<string> {
  if (process.platform === 'win32') return listen(server, `\\\\.\\pipe\\sluice-${randomHex(16)}`);
  let failure: unknown;
  for (const parent of [home, tmpdir(), '/tmp']) {
    const address = join(parent, `sluice-${randomHex(6)}`, SOCKET_NAME);
    if (Buffer.byteLength(address) > MAX_SOCKET_PATH_BYTES) continue;
    try {
      mkdirSync(dirname(address), { mode: 0o700 });
      return await listen(server, address);
    } catch (error) {
      failure = error;
      removeSocket(address);
    }
  }
  throw failure;
}

/** Starts the server where only this user can reach it, in place of a killed owner's. */
export async function publishEndpoint(server: Server, home: string): Promise<Endpoint> {
  withdrawEndpoint(home);
  const address = await listenPrivately(server, home);
  const endpoint = { address, clientToken: randomHex(16), ownerToken: randomHex(16) };
  try {
    overwriteEndpointFile(home, JSON.stringify(endpoint));
  } catch (error) {
    server.close();
    removeSocket(address);
    throw error;
  }
  return endpoint;
}

// An XEmbed tray owns a selection on the X server. No tool that desktops ship can ask about that,
// so this puts the two questions in the X11 protocol itself.
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { connect, type Socket } from 'node:net';
import { homedir, hostname } from 'node:os';
import { join } from 'node:path';

const COOKIE = 'MIT-MAGIC-COOKIE-1';
const ANY_HOST = 0xffff;
const BIG_ENDIAN = 0x4200;
const PROTOCOL_VERSION = 11;
const INTERN_ATOM = 0x1000;
const GET_SELECTION_OWNER = 0x1700;
const SUCCESS = 1;
const REPLY_BYTES = 32;

/** False too where the server cannot be asked. */
export async function hasXEmbedTray(signal: AbortSignal, env = process.env): Promise<boolean> {
  const [, display, screen = '0'] = /^:(\d+)(?:\.(\d+))?$/.exec(env.DISPLAY ?? '') ?? [];
  if (!display) return false;
  const authority = await readFile(env.XAUTHORITY ?? join(homedir(), '.Xauthority')).catch(
    () => null,
  );
  const socket = connect({ path: `/tmp/.X11-unix/X${display}`, signal });
  socket.on('error', () => undefined);
  try {
    await handshake(socket, authority && cookieIn(authority, display), signal);
    const name = Buffer.from(`_NET_SYSTEM_TRAY_S${screen}`);
    const atom = await ask(socket, INTERN_ATOM, [words(name.length, 0), padded(name)], signal);
    return (await ask(socket, GET_SELECTION_OWNER, [atom], signal)).readUInt32BE() !== 0;
  } catch {
    return false;
  } finally {
    socket.destroy();
  }
}

async function handshake(
  socket: Socket,
  cookie: Buffer | null,
  signal: AbortSignal,
): Promise<void> {
  const login = cookie ? [Buffer.from(COOKIE), cookie] : [Buffer.alloc(0), Buffer.alloc(0)];
  const head = words(BIG_ENDIAN, PROTOCOL_VERSION, 0, ...login.map(({ length }) => length), 0);
  socket.write(Buffer.concat([head, ...login.map(padded)]));
  await take(socket, (await takeSuccess(socket, 8, signal)).readUInt16BE(6) * 4, signal);
}

/** Both requests are answered with one id. */
async function ask(
  socket: Socket,
  request: number,
  parts: Buffer[],
  signal: AbortSignal,
): Promise<Buffer> {
  const body = Buffer.concat(parts);
  socket.write(Buffer.concat([words(request, 1 + body.length / 4), body]));
  return (await takeSuccess(socket, REPLY_BYTES, signal)).subarray(8, 12);
}

async function takeSuccess(socket: Socket, bytes: number, signal: AbortSignal): Promise<Buffer> {
  const reply = await take(socket, bytes, signal);
  if (reply[0] !== SUCCESS) throw new Error('The X server refused.');
  return reply;
}

async function take(socket: Socket, bytes: number, signal: AbortSignal): Promise<Buffer> {
  const chunks: Buffer[] = [];
  for (let left = bytes; left > 0;) {
    const chunk = socket.read(Math.min(left, socket.readableLength || left)) as Buffer | null;
    if (chunk) chunks.push(chunk);
    else await once(socket, 'readable', { signal });
    left -= chunk?.length ?? 0;
  }
  return Buffer.concat(chunks);
}

/** Each entry of the file is a family and four counted fields. */
function cookieIn(authority: Buffer, display: string): Buffer | null {
  let at = 0;
  const word = () => authority.readUInt16BE((at += 2) - 2);
  const field = (length = word()) => authority.subarray(at, (at += length));
  while (at < authority.length) {
    const [family, host, number, kind, secret] = [word(), field(), field(), field(), field()];
    const isForUs = family === ANY_HOST || host.toString() === hostname();
    if (isForUs && ['', display].includes(number.toString()) && kind.toString() === COOKIE) {
      return secret;
    }
  }
  return null;
}

function words(...values: number[]): Buffer {
  return Buffer.from(values.flatMap((value) => [value >> 8, value & 0xff]));
}

function padded(bytes: Buffer): Buffer {
  return Buffer.concat([bytes], Math.ceil(bytes.length / 4) * 4);
}

import { execFileSync } from 'node:child_process';
import { createCipheriv, createHash } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join, relative, sep } from 'node:path';
import { expect, onTestFinished } from 'vitest';

export const KIB = 1024;
export const MIB = 1024 * KIB;

/** A new folder that goes when the test ends. */
export function tempFolder(): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'sluice-test-')));
  onTestFinished(async () => {
    // Root and Windows remove a folder whatever its mode.
    if (process.getuid?.() && existsSync(folder)) execFileSync('chmod', ['-R', 'u+rwX', folder]);
    await rm(folder, { recursive: true, force: true });
  });
  return folder;
}

/** Bytes without a pattern, the same for the same seed. */
export function seededBytes(length: number, seed: string | number = 0): Buffer {
  const key = createHash('sha256').update(String(seed)).digest();
  return createCipheriv('aes-256-ctr', key, Buffer.alloc(16)).update(Buffer.alloc(length));
}

/** Numbers from 0 up to 1, the same for the same seed. */
export function seededRandom(seed: string | number): () => number {
  const key = createHash('sha256').update(String(seed)).digest();
  const cipher = createCipheriv('aes-256-ctr', key, Buffer.alloc(16));
  return () => cipher.update(Buffer.alloc(4)).readUInt32LE() / 2 ** 32;
}

export function sha256(content: Buffer | string): string {
  return createHash('sha256').update(content).digest('hex');
}

export function sha256Of(path: string | null): string {
  return sha256(readFileSync(path ?? ''));
}

/** A path that ends in `/` is an empty folder. */
export function writeTree(root: string, files: Record<string, string | Buffer>): string {
  for (const [name, content] of Object.entries(files)) {
    const path = join(root, name);
    mkdirSync(name.endsWith('/') ? path : dirname(path), { recursive: true });
    if (!name.endsWith('/')) writeFileSync(path, content);
  }
  return root;
}

/** With `/` between names on every system. */
export function relativePath(root: string, path: string): string {
  return relative(root, path).replaceAll(sep, '/');
}

/** Windows has no modes: there the file inherits the ACL of the user's folder. */
export function expectPrivate(path: string): void {
  const stats = statSync(path);
  if (process.platform !== 'win32') expect(stats.mode & 0o777).toBe(0o600);
}

/** Every file's text (or hash, if it is long) and every link's target, by relative path. */
export function readTree(root: string, folder = root): Record<string, string> {
  const tree: Record<string, string> = {};
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) Object.assign(tree, readTree(root, path));
    else if (entry.isSymbolicLink()) tree[relativePath(root, path)] = `-> ${readlinkSync(path)}`;
    else if (entry.isFile()) {
      const content = readFileSync(path);
      tree[relativePath(root, path)] = content.length > 200 ? sha256(content) : content.toString();
    }
  }
  return tree;
}

import { childPath, parentPath } from '../../../../../main/engine/backends/paths.ts';
import { isWithin, type MemoryDisk } from './memory-disk.ts';

/** Few names, so that the sides often meet, and a name is now a file and now a folder. */
const NAMES = ['a', 'b', 'c', 'd.txt'];

export function pick<Item>(random: () => number, items: readonly Item[]): Item {
  return items[Math.floor(random() * items.length)] as Item;
}

export function visiblePaths(disk: MemoryDisk): string[] {
  return [...disk.nodes.keys()].filter((path) => path !== '' && !isWithin(path, '.sluice')).sort();
}

/** Changes files at random. Every content is written only once. */
export class User {
  /** `path content` of every file that the user has deleted, overwritten or moved away. */
  readonly removed = new Set<string>();
  /** What a watcher would have reported. */
  readonly changedPaths: string[] = [];

  readonly #random: () => number;
  /** A chmod also moves the ctime, so together they would make a hidden edit undetectable. */
  readonly #quirk: 'hidden edits' | 'chmod';
  #edits = 0;

  constructor(random: () => number, quirk: 'hidden edits' | 'chmod') {
    this.#random = random;
    this.#quirk = quirk;
  }

  change(disk: MemoryDisk): void {
    const random = this.#random;
    const existing = visiblePaths(disk);
    const fresh = Array.from({ length: pick(random, [1, 1, 2, 2, 3]) }, () =>
      pick(random, NAMES),
    ).join('/');
    const old = existing.length > 0 ? pick(random, existing) : undefined;
    const roll = random();
    if (old === undefined || roll < 0.35) this.write(disk, fresh);
    else if (roll < 0.55) this.write(disk, old);
    else if (roll < 0.7) this.#remove(disk, old);
    else if (roll < 0.75) this.#makeFolder(disk, fresh);
    else if (roll < 0.83) this.#changeQuietly(disk, old);
    else if (!isWithin(old, fresh) && !isWithin(fresh, old)) {
      this.#remove(disk, fresh);
      this.#makeFolder(disk, parentPath(fresh));
      this.#noteRemoval(disk, old);
      disk.rename(old, fresh);
    }
    disk.commit();
  }

  write(disk: MemoryDisk, path: string): string {
    // Lengths repeat, so that many edits keep a file's size.
    const content = `#${++this.#edits}`.padEnd(pick(this.#random, [4, 5]), '.');
    const mode =
      disk.nodes.get(path)?.kind === 'file'
        ? disk.nodes.get(path)?.mode
        : pick(this.#random, [0o600, 0o644]);
    this.#remove(disk, path);
    this.#makeFolder(disk, parentPath(path));
    const node = disk.node('file', { content, mode, mtimeMs: 1.7e12 + this.#edits * 5003.7 });
    disk.link(path, node);
    disk.unflushed.add(node.id);
    disk.commit();
    return content;
  }

  #changeQuietly(disk: MemoryDisk, path: string): void {
    const node = disk.nodes.get(path);
    this.changedPaths.push(path);
    if (node?.kind === 'folder') disk.update(path, { mode: node.mode === 0o700 ? 0o755 : 0o700 });
    else if (this.#quirk === 'chmod')
      disk.update(path, { mode: node?.mode === 0o600 ? 0o644 : 0o600 });
    else {
      this.#noteRemoval(disk, path);
      disk.update(path, { content: `#${++this.#edits}`.padEnd(node?.content.length ?? 0, '.') });
    }
  }

  #makeFolder(disk: MemoryDisk, path: string): void {
    let folder = '';
    for (const name of path === '' ? [] : path.split('/')) {
      folder = childPath(folder, name);
      if (disk.nodes.get(folder)?.kind === 'folder') continue;
      this.#remove(disk, folder);
      disk.link(folder, disk.node('folder', { mode: pick(this.#random, [0o700, 0o755]) }));
    }
  }

  #remove(disk: MemoryDisk, path: string): void {
    this.#noteRemoval(disk, path);
    disk.removeTree(path);
  }

  #noteRemoval(disk: MemoryDisk, path: string): void {
    this.changedPaths.push(path);
    for (const [each, { content }] of disk.nodes)
      if (isWithin(each, path)) this.removed.add(`${each} ${content}`);
  }
}

import { parentPath } from '../../../../../main/engine/backends/paths.ts';

export interface Node {
  kind: 'file' | 'folder';
  content: string;
  mtimeMs: number;
  mode: number;
  /** Stands for the ctime. */
  revision: number;
  id: string;
}

export type Nodes = Map<string, Node>;

export function isWithin(path: string, folder: string): boolean {
  return folder === '' || path === folder || path.startsWith(`${folder}/`);
}

let lastNumber = 0;

/** A file system in a map, which can lose what has not been flushed. Nodes are never changed. */
export class MemoryDisk {
  nodes: Nodes = new Map();
  /** The ids of files whose content is only in the cache. */
  readonly unflushed = new Set<string>();
  readonly hasModes: boolean;

  #uncommitted: [string, Node | undefined][] = [];

  constructor(hasModes: boolean) {
    this.hasModes = hasModes;
    this.nodes.set('', this.node('folder', { mode: 0o755 }));
  }

  /** Times that nobody sets lie in the past, and no two are alike. */
  node(kind: Node['kind'], fields: Partial<Node>): Node {
    const revision = ++lastNumber;
    const mtimeMs = 1.5e12 + revision * 7.3;
    return { kind, content: '', mtimeMs, mode: 0o644, revision, id: `${revision}`, ...fields };
  }

  /** The names in a folder, in sorted order. */
  children(folder: string): string[] {
    const paths = [...this.nodes.keys()].filter(
      (path) => path !== '' && parentPath(path) === folder,
    );
    return paths.sort();
  }

  /** Adds or removes a name, which moves the time of its folder. */
  link(path: string, node: Node | undefined): void {
    this.#set(path, node);
    this.update(parentPath(path), { mtimeMs: this.node('folder', {}).mtimeMs });
  }

  update(path: string, fields: Partial<Node>): void {
    this.#set(path, { ...(this.nodes.get(path) as Node), ...fields, revision: ++lastNumber });
  }

  removeTree(path: string): void {
    for (const each of [...this.nodes.keys()])
      if (each !== path && isWithin(each, path)) this.#set(each, undefined);
    if (this.nodes.has(path)) this.link(path, undefined);
  }

  /** As on a real disk, only the renamed entry gets a new ctime. */
  rename(from: string, to: string): void {
    const moved = [...this.nodes].filter(([path]) => isWithin(path, from));
    this.removeTree(from);
    for (const [path, node] of moved)
      if (path !== from) this.#set(to + path.slice(from.length), node);
    this.link(to, {
      ...(moved.find(([path]) => path === from)?.[1] as Node),
      revision: ++lastNumber,
    });
  }

  /** Makes all names durable, but not the content of the files in `unflushed`. */
  commit(): void {
    this.#uncommitted = [];
  }

  /** Returns the contents that the user wrote and that are now lost. */
  losePower(): string[] {
    for (const [path, node] of this.#uncommitted.splice(0).reverse()) {
      if (node) this.nodes.set(path, node);
      else this.nodes.delete(path);
    }
    const lost = [...this.nodes].filter(([, { id }]) => this.unflushed.has(id));
    for (const [path] of lost) this.nodes.delete(path);
    return lost.map(([, { content }]) => content);
  }

  /** As `cp -a` would: times stay, but every entry is a new one. */
  restore(backup: Nodes): void {
    const copies = [...backup].map(
      ([path, { kind, content, mtimeMs, mode }]) =>
        [path, this.node(kind, { content, mtimeMs, mode })] as const,
    );
    this.nodes = new Map(copies);
    this.commit();
  }

  #set(path: string, node: Node | undefined): void {
    this.#uncommitted.push([path, this.nodes.get(path)]);
    if (node) this.nodes.set(path, node);
    else this.nodes.delete(path);
  }
}

import { join } from 'node:path';
import { z } from 'zod';
import type { EngineClient } from '../../../shared/api/index.ts';
import type { Task } from '../../../shared/task.ts';
import { PrivateFile } from '../private-file.ts';
import { RpcError } from './rpc-error.ts';
import { readSelected } from './task-pages.ts';

// Multiplying by an odd number shuffles 32-bit values, and its inverse undoes that.
const SHUFFLE = 0x9e3779b1;
const UNSHUFFLE = 0x0e8b2f51;
const CHECK = 0x85ebca6b;
/** Anything shorter could stand for millions of ids. */
const SHORTEST_PREFIX = 4;

const hexOfProduct = (id: number, factor: number): string =>
  (Math.imul(id, factor) >>> 0).toString(16).padStart(8, '0');

/** Front ends show only a GID's first digits, so those must differ between neighbours. */
function derivedGid(id: number): string {
  return hexOfProduct(id, SHUFFLE) + hexOfProduct(id, CHECK);
}

/** Every id whose derived GID could start so. */
function idsNear(prefix: string): number[] {
  const head = prefix.slice(0, 8);
  const first = parseInt(head.padEnd(8, '0'), 16);
  const count = 16 ** (8 - head.length);
  const ids = Array.from({ length: count }, (_, step) => Math.imul(first + step, UNSHUFFLE) >>> 0);
  return ids.filter((id) => id > 0);
}

const chosenSchema = z.array(z.tuple([z.int(), z.string()]));

/** Names tasks by 16 hexadecimal digits: derived from the id, unless a caller chose them. */
export class Gids {
  readonly #engine: EngineClient;
  readonly #file: PrivateFile<[number, string][]>;
  readonly #chosen: Map<number, string>;
  /** Chosen for tasks that are being added. */
  readonly #claimed = new Set<string>();

  private constructor(engine: EngineClient, file: PrivateFile<[number, string][]>) {
    this.#engine = engine;
    this.#file = file;
    this.#chosen = new Map(file.content);
  }

  static async open(engine: EngineClient, home: string): Promise<Gids> {
    const file = await PrivateFile.open(join(home, 'rpc-gids.json'), chosenSchema, []);
    const gids = new Gids(engine, file);
    const ids = [...gids.#chosen.keys()];
    const alive = new Set((await readSelected(engine, { ids })).map(({ id }) => id));
    for (const id of ids) if (!alive.has(id)) gids.#chosen.delete(id);
    return gids;
  }

  of(id: number): string {
    return this.#chosen.get(id) ?? derivedGid(id);
  }

  /** Takes a GID, or a beginning that only one has. */
  async find(given: string): Promise<Task> {
    if (!/^[\da-f]{1,16}$/i.test(given)) throw new RpcError(`Invalid GID ${given.slice(0, 100)}`);
    if (given.length < SHORTEST_PREFIX) throw new RpcError(`GID ${given} is not unique`);
    const [task, another] = await this.#startingWith(given.toLowerCase());
    if (!task) throw new RpcError(`GID ${given} is not found`);
    if (another) throw new RpcError(`GID ${given} is not unique`);
    return task;
  }

  /** Gives `gid` to the task that `add` makes. */
  async choose(gid: string, add: () => Promise<number>): Promise<number> {
    const taken = new RpcError(`GID ${gid} is not unique`);
    if (this.#claimed.has(gid)) throw taken;
    this.#claimed.add(gid);
    try {
      if ((await this.#startingWith(gid)).length > 0) throw taken;
      const id = await add();
      await this.#file.save([...this.#chosen.set(id, gid)]);
      return id;
    } finally {
      this.#claimed.delete(gid);
    }
  }

  #startingWith(prefix: string): Promise<Task[]> {
    const candidates = [...idsNear(prefix), ...this.#chosen.keys()];
    const ids = candidates.filter((id) => this.of(id).startsWith(prefix));
    return readSelected(this.#engine, { ids }, 2);
  }
}

import { adaptName, fitName, partNameOf } from '../../../base/fs/file-names.ts';
import { nameKey, STRICTEST_NAMES, type NameRules } from '../../../base/fs/name-rules.ts';
import type { Entry } from '../../backends/location.ts';

/** Hands out the names in one target folder, so that no two entries of the source share one. */
export class FolderNames {
  readonly #rules: NameRules;
  readonly #present = new Map<string, Entry>();
  /** By key: the source name that has it. */
  readonly #owners = new Map<string, string>();
  readonly #partKeys = new Set<string>();

  /** The choice does not depend on the order of either listing, so a repeated copy makes it again. */
  constructor(sources: Entry[], present: Entry[], rules: NameRules) {
    this.#rules = rules;
    for (const entry of present) this.#present.set(nameKey(entry.name, rules), entry);
    for (const { name } of sources) {
      const key = nameKey(this.wanted(name), rules);
      const owner = this.#owners.get(key);
      if (owner === undefined || this.#rank(name, key) < this.#rank(owner, key))
        this.#owners.set(key, name);
    }
  }

  /** The lowest gets the name: one that is already there, then one that needs no change. */
  #rank(name: string, key: string): string {
    const isThere = this.#present.get(key)?.name === name;
    return `${isThere ? 0 : this.wanted(name) === name ? 1 : 2}${name}`;
  }

  /** The name as the target can hold it. */
  wanted(sourceName: string): string {
    return adaptName(sourceName, this.#rules);
  }

  /** What has `name` in the target now. Undefined if it belongs to another entry of the source. */
  lookUp(name: string, sourceName: string): Entry | null | undefined {
    const key = nameKey(name, this.#rules);
    if ((this.#owners.get(key) ?? sourceName) !== sourceName) return undefined;
    return this.#present.get(key) ?? null;
  }

  take(name: string, sourceName: string): void {
    this.#owners.set(nameKey(name, this.#rules), sourceName);
  }

  /** Differs from the others on any disk, since a server may fold names without saying so. */
  partName(name: string, tag: string): string {
    for (let number = 0; ; number++) {
      const candidate = number === 0 ? name : fitName(name, `~${number}`);
      const key = nameKey(candidate, STRICTEST_NAMES);
      if (this.#partKeys.has(key)) continue;
      this.#partKeys.add(key);
      return partNameOf(candidate, tag);
    }
  }
}

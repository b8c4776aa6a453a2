import type { Budget } from '../../core/rate-limiter.ts';
import type { GroupRecord, GroupRepository } from '../../core/store/group-repository.ts';

/** Caches groups, since the scheduler reads them for every start. */
export class GroupCache {
  readonly #repository: GroupRepository;
  readonly #known = new Map<number, { record: GroupRecord | undefined; limit: number }>();

  constructor(repository: GroupRepository) {
    this.#repository = repository;
  }

  get(id: number): GroupRecord | undefined {
    return this.#entry(id).record;
  }

  /** One object for all members, which is what makes them share it. */
  budget(id: number): Budget {
    return this.#entry(id);
  }

  save(group: Parameters<GroupRepository['save']>[0]): number {
    const id = this.#repository.save(group);
    Object.assign(this.#entry(id), { record: { ...group, id }, limit: group.speedLimit });
    return id;
  }

  deleteIfEmpty(id: number): void {
    if (this.#repository.deleteIfEmpty(id)) this.#known.delete(id);
  }

  #entry(id: number): { record: GroupRecord | undefined; limit: number } {
    let entry = this.#known.get(id);
    if (!entry) {
      const record = this.#repository.get(id);
      this.#known.set(id, (entry = { record, limit: record?.speedLimit ?? 0 }));
    }
    return entry;
  }
}

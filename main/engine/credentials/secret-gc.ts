import { coalesce } from '../../base/async/concurrency.ts';
import { ignore } from '../../base/async/abort.ts';
import { TimeSlice } from '../../base/async/time-slice.ts';
import type { Services } from '../core/services.ts';
import { TASK_SECRET_PREFIX } from './request-options.ts';
import { createSavedLogins } from './saved-logins.ts';
import { createSecretStore } from './secret-store.ts';
import { createAddressPasswords } from './address-passwords.ts';

const MIN_DELAY_MS = 1000;
/** A sweep of a very long queue is put off, so that it takes a twentieth of the time at most. */
const DELAY_PER_SWEEP_MS = 20;
const ROWS_PER_TURN = 2000;
/** How long a new secret may wait for the tasks that will name it. */
const GRACE_MS = 300_000;
const SECRET_NAME = new RegExp(`${TASK_SECRET_PREFIX}[\\da-f-]{36}`, 'g');

/** For `services.shared`. */
export function createSecretCollector(services: Services): SecretCollector {
  return new SecretCollector(services);
}

/** Removes the secrets, logins and address passwords that only finished or removed tasks had. */
export class SecretCollector {
  readonly #services: Services;
  readonly #sparedUntil = new Map<string, number>();
  #delayMs = MIN_DELAY_MS;
  #timer: NodeJS.Timeout | undefined;
  #closed = false;
  /** What a failure leaves behind, the next sweep removes. */
  readonly #run = coalesce(() => this.#sweep().catch(ignore));

  constructor(services: Services) {
    this.#services = services;
  }

  spare(names: Iterable<string>): void {
    for (const name of names) this.#sparedUntil.set(name, performance.now() + GRACE_MS);
  }

  soon(): void {
    if (this.#closed) return;
    this.#timer ??= setTimeout(() => {
      this.#timer = undefined;
      void this.#run();
    }, this.#delayMs).unref();
  }

  /** Sweeps a last time. */
  close(): Promise<void> {
    this.#closed = true;
    clearTimeout(this.#timer);
    return this.#run();
  }

  async #sweep(): Promise<void> {
    if (this.#isUndoPossible()) return this.soon();
    const services = this.#services;
    const secrets = services.shared(createSecretStore);
    await services.shared(createSavedLogins).forgetUnneeded();
    await services.shared(createAddressPasswords).forgetUnneeded(this.#closed);
    const unneeded = new Set(await secrets.names(TASK_SECRET_PREFIX));
    if (unneeded.size === 0) return;
    const startedAt = performance.now();
    await this.#removeNeeded(unneeded);
    this.#delayMs = Math.max(MIN_DELAY_MS, (performance.now() - startedAt) * DELAY_PER_SWEEP_MS);
    for (const [name, until] of this.#sparedUntil) {
      if (until > performance.now()) unneeded.delete(name);
      else this.#sparedUntil.delete(name);
    }
    if (unneeded.size === 0) return;
    if (this.#isUndoPossible()) return this.soon();
    // After a power cut, a task that was done only in memory would run again.
    await services.store.sql.durable();
    await secrets.deleteAll([...unneeded]);
  }

  /** Removed tasks are out of the table for a while, and need their secrets if they return. */
  #isUndoPossible(): boolean {
    return this.#services.store.sql.get('SELECT 1 FROM removedTasks LIMIT 1') !== undefined;
  }

  async #removeNeeded(names: Set<string>): Promise<void> {
    const { sql } = this.#services.store;
    const slice = new TimeSlice();
    for (let afterId = 0; names.size > 0; await slice.next()) {
      const rows = sql.all<{ id: number; isDone: number; spec: string | null }>(
        `SELECT id, state = 'done' AS isDone, iif(instr(spec, ?), spec, NULL) AS spec
         FROM tasks WHERE id > ? ORDER BY id LIMIT ${ROWS_PER_TURN}`,
        `"${TASK_SECRET_PREFIX}`,
        afterId,
      );
      for (const { id, isDone, spec } of rows) {
        afterId = id;
        for (const name of spec?.match(SECRET_NAME) ?? []) {
          this.#sparedUntil.delete(name);
          if (!isDone) names.delete(name);
        }
      }
      if (rows.length < ROWS_PER_TURN) return;
    }
  }
}

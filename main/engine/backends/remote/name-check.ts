import { randomBytes } from 'node:crypto';
import { hasCode } from '../../../../shared/errors.ts';
import { ignore, unlessAborted } from '../../../base/async/abort.ts';
import { PART_SUFFIX } from '../../../base/fs/file-names.ts';
import type { CallOptions } from '../../../base/net/call-options.ts';
import type { Entry } from '../location.ts';
import { childPath, lastName, parentPath } from '../paths.ts';
import { unstoppable, type Remote } from './remote.ts';

const LIST_ATTEMPTS = 4;

/** What servers are known to drop or rewrite, each with a way to give a sample name the same trait. */
const RISKY_TRAITS: [trait: RegExp, sample: (stem: string, found: string) => string][] = [
  [/^\s/, (stem, found) => found + stem],
  [/[\s.]$/, (stem, found) => stem + found],
  [/[\p{Cc}\\:*?"<>|]/u, (stem, found) => `${stem}${found}x`],
];

function samplesOf(name: string): ((stem: string) => string)[] {
  return RISKY_TRAITS.flatMap(([trait, sample]) =>
    Array.from(
      name.matchAll(new RegExp(trait, 'gu')),
      ([found]) =>
        (stem: string) =>
          sample(stem, found),
    ),
  );
}

/**
 * Finds out whether a server stores an unusual name as it is given. One that turns `a ` into `a_`
 * or `a` would replace or remove another file. Each trait is tried once, on a name of no value.
 */
export class NameCheck {
  readonly #remote: Remote;
  readonly #results = new Map<string, Promise<boolean>>();

  constructor(remote: Remote) {
    this.#remote = remote;
  }

  /** The folder of `path` must exist. */
  async isKept(path: string, call: CallOptions): Promise<boolean> {
    if (this.#remote.isObjectStore) return true;
    for (const sample of samplesOf(lastName(path))) {
      const trait = sample('x');
      const result =
        this.#results.get(trait) ?? this.#probe(parentPath(path), sample, unstoppable(call));
      this.#results.set(trait, result);
      result.catch(() => this.#results.delete(trait));
      if (!(await unlessAborted(result, call.signal))) return false;
    }
    return true;
  }

  async #probe(
    folder: string,
    sample: (stem: string) => string,
    call: CallOptions,
  ): Promise<boolean> {
    const remote = this.#remote;
    const stem = `sluice-${randomBytes(8).toString('hex')}`;
    const request = {
      path: childPath(folder, sample(stem)),
      via: childPath(folder, stem + PART_SUFFIX),
    };
    const file = await remote.stage({ ...request, size: 0, mtimeMs: Date.now() }, call);
    let isStored: boolean | undefined;
    try {
      await file.seal();
      isStored = await file.publish(false).catch((error: unknown) => {
        // A refusal is safe: the real name will get its own.
        if (
          hasCode(
            error,
            'io',
            'permission-denied',
            'invalid-name',
            'not-found',
            'folder-missing',
            'http-status',
            'unsupported',
          )
        )
          return false;
        throw error;
      });
    } finally {
      await file.close();
      if (!isStored) await remote.unstage(request, call).catch(ignore);
    }
    if (!isStored) return true;
    const found = (await this.#list(folder, call)).filter(({ name }) => name.includes(stem));
    for (const { name } of found) await remote.remove(childPath(folder, name), 'file', call);
    return found.length === 1 && found[0]?.name === sample(stem);
  }

  /** rclone breaks off a listing when one of the uploads beside it is renamed meanwhile. */
  async #list(folder: string, call: CallOptions): Promise<Entry[]> {
    for (let attempt = 1; ; attempt++) {
      try {
        return await this.#remote.list(folder, call);
      } catch (error) {
        if (attempt === LIST_ATTEMPTS || !hasCode(error, 'bad-response')) throw error;
      }
    }
  }
}

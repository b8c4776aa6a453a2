import { open, readFile, rename } from 'node:fs/promises';
import type { z } from 'zod';
import { SluiceError } from '../../shared/errors.ts';
import { coalesce } from '../base/async/concurrency.ts';
import { errnoOf, toDiskError } from '../base/fs/errors.ts';

/** A JSON file that only the user can read. A crash leaves the old content or the new. */
export class PrivateFile<Content> {
  readonly #path: string;
  #content: Content;
  readonly #flush = coalesce(() => this.#write());

  private constructor(path: string, content: Content) {
    this.#path = path;
    this.#content = content;
  }

  static async open<Content>(
    path: string,
    schema: z.ZodType<Content>,
    whenMissing: Content,
  ): Promise<PrivateFile<Content>> {
    try {
      return new PrivateFile(path, schema.parse(JSON.parse(await readFile(path, 'utf8'))));
    } catch (error) {
      if (errnoOf(error) === 'ENOENT') return new PrivateFile(path, whenMissing);
      if (errnoOf(error)) throw toDiskError(error, 'read', path);
      // The parser's own message would quote the content.
      throw new SluiceError('io', `${path} is damaged. Delete it, and Sluice makes a new one.`);
    }
  }

  get content(): Content {
    return this.#content;
  }

  /** Resolves once the content is on disk. */
  save(content: Content): Promise<void> {
    this.#content = content;
    return this.#flush();
  }

  async #write(): Promise<void> {
    const staged = `${this.#path}.new`;
    try {
      const file = await open(staged, 'w', 0o600);
      await file
        .writeFile(JSON.stringify(this.#content))
        .then(() => file.sync())
        .finally(() => file.close());
      await rename(staged, this.#path);
    } catch (error) {
      throw toDiskError(error, 'write', this.#path);
    }
  }
}

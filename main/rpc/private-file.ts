import { readFile } from 'node:fs/promises';
import type { z } from 'zod';
import { SluiceError } from '../../shared/errors.ts';
import { msg } from '../../shared/messages/message.ts';
import { coalesce } from '../base/async/concurrency.ts';
import { errnoOf, toDiskError } from '../base/fs/errors.ts';
import { writeJsonFile } from '../base/fs/json-file.ts';

/** A JSON file that only the user can read. A crash leaves the old content or the new. */
export class PrivateFile<Content> {
  readonly #path: string;
  #content: Content;
  readonly #flush = coalesce(() => writeJsonFile(this.#path, this.#content));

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
      throw new SluiceError('io', msg('rpc.damagedFile', { path }));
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
}

import { createReadStream } from 'node:fs';
import { SluiceError } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';
import { toDiskError } from './errors.ts';

/** Reads a file that the user named, which may be a pipe, or a huge one named by mistake. */
export async function readSmallFile(path: string, maxBytes: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  try {
    for await (const chunk of createReadStream(path, { end: maxBytes }))
      chunks.push(chunk as Buffer);
  } catch (error) {
    throw toDiskError(error, 'read', path);
  }
  const bytes = Buffer.concat(chunks);
  if (bytes.length <= maxBytes) return bytes;
  throw new SluiceError('limit-exceeded', msg('disk.inputTooLarge', { path, limit: maxBytes }));
}

import { readFile, stat } from 'node:fs/promises';
import { promisify } from 'node:util';
import type { AccessRequest } from '../../../shared/api/downloads.ts';
import type { DocumentSource } from '../../../shared/api/links.ts';
import { SluiceError } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';
import { rethrowDiskError } from '../../base/fs/errors.ts';
import { requireAbsolute } from '../../base/fs/file-names.ts';
import type { Services } from '../core/services.ts';
import { MAX_LIST_BYTES, limitExceeded } from '../../base/text/limits.ts';
import { decodeDocument, tidyText, type Decoded } from '../../base/text/text-decoding.ts';

export interface TextDocument extends Decoded {
  name: string;
  /** Set where it came from a server rather than from the user. */
  origin?: string;
}

async function readLocalFile(path: string): Promise<Buffer> {
  const failed = rethrowDiskError('read', path);
  // Opening a pipe would wait for a writer.
  const found = await stat(path).catch(failed);
  if (!found.isFile()) throw new SluiceError('invalid-input', msg('links.not-a-file', { path }));
  if (found.size > MAX_LIST_BYTES) throw limitExceeded('too-large.list', MAX_LIST_BYTES);
  return readFile(path).catch(failed);
}

async function unpacked(bytes: Buffer): Promise<Buffer> {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  const { gunzip } = await import('node:zlib');
  return promisify(gunzip)(bytes, { maxOutputLength: MAX_LIST_BYTES }).catch((error: unknown) => {
    throw error instanceof RangeError
      ? limitExceeded('too-large.list', MAX_LIST_BYTES)
      : new SluiceError('invalid-input', msg('links.damaged-gzip'), { cause: error });
  });
}

/** Gets the text of a list or of a file of checksums. */
export async function loadDocument(
  source: DocumentSource,
  access: AccessRequest | undefined,
  services: Services,
): Promise<TextDocument> {
  if ('text' in source) {
    if (source.text.length > MAX_LIST_BYTES) throw limitExceeded('too-large.list', MAX_LIST_BYTES);
    return { text: tidyText(source.text), name: '' };
  }
  if ('url' in source) {
    const { documentOf, openWebReader } = await import('./web-reader.ts');
    const reader = await openWebReader(services, source.url, access);
    const response = await reader.get(reader.start);
    const { bytes, charset, url } = await documentOf(response, 'too-large.list', MAX_LIST_BYTES);
    const decoded = decodeDocument(await unpacked(bytes), charset);
    return { ...decoded, name: url.pathname, origin: reader.start.origin };
  }
  const [bytes, name = ''] =
    'path' in source
      ? [await readLocalFile(requireAbsolute(source.path)), source.path]
      : [Buffer.from(source.base64, 'base64'), source.name];
  if (bytes.length > MAX_LIST_BYTES) throw limitExceeded('too-large.list', MAX_LIST_BYTES);
  return { ...decodeDocument(await unpacked(bytes)), name };
}

import {
  ListObjectsV2Command,
  type _Object as S3Object,
  type ListObjectsV2CommandInput,
} from '@aws-sdk/client-s3';
import { msg } from '../../../../shared/messages/message.ts';
import { hasCode } from '../../../../shared/errors.ts';
import { ignore } from '../../../base/async/abort.ts';
import { percentDecode } from '../../../base/net/url.ts';
import type { Entry } from '../location.ts';
import type { CallOptions } from '../../../base/net/call-options.ts';
import { badListing, notFound, unexamined } from '../remote/remote-errors.ts';
import type { S3Bucket } from './s3-bucket.ts';
import { forEachLimited } from '../../../base/async/concurrency.ts';
import { parentPath } from '../paths.ts';

/** Keeps an empty folder on a server where no key can end in a slash. Listings leave it out. */
export const PLACEHOLDER = '.sluice-folder';

/** A folder is the common start of keys. An empty one is kept by an object with this very key. */
export function prefixOf(folder: string): string {
  return folder === '' ? '' : `${folder}/`;
}

export function fileEntry(
  name: string,
  { Size: size, LastModified, ETag }: S3Object,
  displayPath: string,
): Entry {
  if (size === undefined) return unexamined(name, displayPath);
  const revision = ETag?.replaceAll('"', '');
  // Some servers list milliseconds, which a header cannot hold.
  const mtimeMs = Math.floor((LastModified?.getTime() ?? 0) / 1000) * 1000;
  const isMd5 = revision !== undefined && /^[\da-f]{32}$/.test(revision);
  return {
    name,
    kind: 'file',
    size,
    mtimeMs,
    revision,
    hash: isMd5 ? { algorithm: 'md5', hex: revision } : undefined,
  };
}

interface Page {
  objects: S3Object[];
  /** Those of `objects`, unescaped. */
  keys: string[];
  prefixes: string[];
  isTruncated: boolean | undefined;
  token: string;
}

export async function listPage(
  bucket: S3Bucket,
  query: Omit<ListObjectsV2CommandInput, 'Bucket'> & { Prefix: string },
  call: CallOptions,
): Promise<Page> {
  // Escaped, since XML cannot hold every character that a key can.
  const command = new ListObjectsV2Command({
    Bucket: bucket.name,
    Delimiter: '/',
    EncodingType: 'url',
    ...query,
  });
  const page = await bucket.send(query.Prefix, call, (client, sending) =>
    client.send(command, sending),
  );
  const unescape = (listed = ''): string =>
    page.EncodingType === 'url' ? percentDecode(listed.replaceAll('+', ' ')).toString() : listed;
  const { Contents: objects = [], CommonPrefixes = [] } = page;
  return {
    objects,
    keys: objects.map(({ Key }) => unescape(Key)),
    prefixes: CommonPrefixes.map(({ Prefix }) => unescape(Prefix)),
    isTruncated: page.IsTruncated,
    token: page.NextContinuationToken ?? '',
  };
}

/** Empty only if nothing is below the folder. A page may be empty and still have a next one. */
export async function firstKeysBelow(
  bucket: S3Bucket,
  folder: string,
  call: CallOptions,
): Promise<string[]> {
  // Only a listing without a delimiter is sure to leave out deleted keys.
  const Delimiter = (await bucket.isVersioned(call)) ? undefined : '/';
  for (let ContinuationToken: string | undefined; ;) {
    const page = await listPage(
      bucket,
      { Prefix: prefixOf(folder), MaxKeys: 2, Delimiter, ContinuationToken },
      call,
    );
    const found = [...page.keys, ...page.prefixes];
    if (found.length > 0 || !page.isTruncated || [ContinuationToken, ''].includes(page.token))
      return found;
    ContinuationToken = page.token;
  }
}

/** A server may go on listing a folder whose keys are all deleted. It is empty, not missing. */
async function isListedInParent(
  bucket: S3Bucket,
  folder: string,
  call: CallOptions,
): Promise<boolean> {
  try {
    const page = await listPage(
      bucket,
      { Prefix: prefixOf(parentPath(folder)), StartAfter: folder },
      call,
    );
    return page.prefixes.includes(prefixOf(folder));
  } catch (error) {
    if (hasCode(error, 'permission-denied')) return false;
    throw error;
  }
}

async function* pagesOf(bucket: S3Bucket, folder: string, call: CallOptions): AsyncGenerator<Page> {
  const Prefix = prefixOf(folder);
  const tokens = new Set<string>();
  for (let next: Promise<Page> | undefined = listPage(bucket, { Prefix }, call); next;) {
    const page: Page = await next;
    const { isTruncated, token } = page;
    if (isTruncated === undefined || (isTruncated && (token === '' || tokens.has(token))))
      throw badListing(bucket.displayPathOf(folder), msg('listing.incomplete'));
    tokens.add(token);
    // The next page is on its way while this one is read.
    next = isTruncated ? listPage(bucket, { Prefix, ContinuationToken: token }, call) : undefined;
    next?.catch(ignore);
    yield page;
  }
}

export async function listFolder(
  bucket: S3Bucket,
  folder: string,
  call: CallOptions,
): Promise<Entry[]> {
  const prefix = prefixOf(folder);
  const displayPath = bucket.displayPathOf(folder);
  const nameOf = (key: string): string => {
    if (!key.startsWith(prefix)) throw badListing(displayPath, msg('listing.otherFolders'));
    return key.slice(prefix.length);
  };
  const folders = new Set<string>();
  const files: Entry[] = [];
  for await (const { objects, keys, prefixes } of pagesOf(bucket, folder, call)) {
    for (const listed of prefixes) folders.add(nameOf(listed).slice(0, -1));
    objects.forEach((object, index) =>
      files.push(fileEntry(nameOf(keys[index] ?? ''), object, displayPath)),
    );
  }
  if (
    folder !== '' &&
    folders.size + files.length === 0 &&
    !(await isListedInParent(bucket, folder, call))
  )
    throw notFound(displayPath);
  // A folder that a sync has removed must not come back.
  if (folders.size > 0 && (await bucket.isVersioned(call))) {
    await forEachLimited([...folders].filter(Boolean), 8, async (name) => {
      if ((await firstKeysBelow(bucket, prefix + name, call)).length === 0) folders.delete(name);
    });
  }
  const isMarker = ({ name, size }: Entry): boolean =>
    name === '' || (size === 0 && (name === PLACEHOLDER || folders.has(name)));
  return [
    ...Array.from(folders, (name): Entry => ({ name, kind: 'folder', size: 0, mtimeMs: 0 })),
    ...files.filter((file) => !isMarker(file)),
  ];
}

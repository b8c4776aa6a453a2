import {
  ListObjectsV2Command,
  type _Object as S3Object,
  type ListObjectsV2CommandOutput,
} from '@aws-sdk/client-s3';
import { ignore } from '../../../base/async/abort.ts';
import { percentDecode } from '../../../base/net/url.ts';
import type { Entry } from '../location.ts';
import type { CallOptions } from '../../../base/net/call-options.ts';
import { badListing, notFound, unexamined } from '../remote/remote-errors.ts';
import type { S3Bucket } from './s3-bucket.ts';

/** A folder is the common start of keys. An empty one is kept by an object with this very key. */
export function prefixOf(folder: string): string {
  return folder === '' ? '' : `${folder}/`;
}

export function fileEntry(
  name: string,
  { Size: size, LastModified, ETag }: S3Object,
  place: string,
): Entry {
  if (size === undefined) return unexamined(name, place, 'no size');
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

export function listPage(
  bucket: S3Bucket,
  folder: string,
  call: CallOptions,
  paging: { MaxKeys?: number; ContinuationToken?: string },
): Promise<ListObjectsV2CommandOutput> {
  // Escaped, since XML cannot hold every character that a key can.
  const input = {
    Bucket: bucket.name,
    Prefix: prefixOf(folder),
    Delimiter: '/',
    EncodingType: 'url' as const,
    ...paging,
  };
  return bucket.send(folder, call, (client, sending) =>
    client.send(new ListObjectsV2Command(input), sending),
  );
}

export async function listFolder(
  bucket: S3Bucket,
  folder: string,
  call: CallOptions,
): Promise<Entry[]> {
  const prefix = prefixOf(folder);
  const place = bucket.placeOf(folder);
  const entries: Entry[] = [];
  const tokens = new Set<string>();
  let exists = folder === '';
  let next: Promise<ListObjectsV2CommandOutput> | undefined = listPage(bucket, folder, call, {});
  while (next) {
    const page: ListObjectsV2CommandOutput = await next;
    const {
      IsTruncated,
      NextContinuationToken: token = '',
      Contents = [],
      CommonPrefixes = [],
    } = page;
    if (IsTruncated === undefined || (IsTruncated && (token === '' || tokens.has(token))))
      throw badListing(place, 'it breaks off');
    tokens.add(token);
    // The next page is on its way while this one is taken in.
    next = IsTruncated ? listPage(bucket, folder, call, { ContinuationToken: token }) : undefined;
    next?.catch(ignore);

    const nameIn = (listed = ''): string => {
      const key =
        page.EncodingType === 'url'
          ? percentDecode(listed.replaceAll('+', ' ')).toString()
          : listed;
      if (!key.startsWith(prefix)) throw badListing(place, 'it tells of other folders');
      exists = true;
      return key.slice(prefix.length);
    };
    for (const { Prefix } of CommonPrefixes)
      entries.push({ name: nameIn(Prefix).slice(0, -1), kind: 'folder', size: 0, mtimeMs: 0 });
    for (const object of Contents) {
      const name = nameIn(object.Key);
      if (name !== '') entries.push(fileEntry(name, object, place));
    }
  }
  if (!exists) throw notFound(place);
  return entries;
}

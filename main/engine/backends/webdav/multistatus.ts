import { Parser } from 'htmlparser2';
import { msg } from '../../../../shared/messages/message.ts';
import { decodeText, percentDecode } from '../../../base/net/url.ts';
import type { Entry } from '../location.ts';
import { badListing, unexamined } from '../remote/remote-errors.ts';

// RFC 4918, 9.1 and 14.16.

const MAX_LISTING_BYTES = 1 << 30;

export const PROPFIND_BODY = Buffer.from(
  '<?xml version="1.0" encoding="utf-8"?><D:propfind xmlns:D="DAV:"><D:prop><D:resourcetype/>' +
    '<D:getcontentlength/><D:getlastmodified/><D:getetag/></D:prop></D:propfind>',
);

export interface Resource {
  names: string[];
  /** Of the resource as a whole, where the server gave no properties. */
  status: number;
  /** The text of the properties that were found. A folder has `collection`. */
  properties: Map<string, string>;
  /** Whether it told of any property that it lacks, as it must. */
  admitsGaps?: boolean;
}

const statusIn = (line: string): number => Number(/\b\d{3}\b/.exec(line)?.[0]);

function namesInHref(href: string): string[] {
  const names = href
    .replace(/^https?:\/\/[^/]*/i, '')
    .split('/')
    .filter(Boolean);
  return names.map((name) =>
    name.includes('%') ? decodeText(percentDecode(Buffer.from(name).toString('latin1'))) : name,
  );
}

/** Reads the answer as it arrives. It rejects unless the document ends properly. */
export async function readMultistatus(
  chunks: AsyncIterable<Uint8Array>,
  displayPath: string,
): Promise<Resource[]> {
  const resources: Resource[] = [];
  const open: string[] = [];
  const seen = { end: false, more: false };
  let resource: Resource = { names: [], status: 200, properties: new Map() };
  let group = { status: 200, properties: new Map<string, string>() };
  let text = '';
  const parser = new Parser(
    {
      onopentagname(tag) {
        open.push(tag.slice(tag.indexOf(':') + 1));
        seen.more ||= seen.end;
        text = '';
      },
      ontext(piece) {
        text += piece;
        // Go's server closes the document when a listing fails, and then adds the error's name.
        seen.more ||= seen.end && piece.trim() !== '';
      },
      onclosetag(_, isImplied) {
        const [name = '', parent] = [open.pop(), open.at(-1)];
        if (open.includes('prop')) group.properties.set(name, text.trim());
        else if (name === 'href' && parent === 'response')
          resource.names = namesInHref(text.trim());
        else if (name === 'status')
          (parent === 'propstat' ? group : resource).status = statusIn(text);
        else if (name === 'propstat') {
          if (group.status === 200)
            group.properties.forEach((value, key) => resource.properties.set(key, value));
          else resource.admitsGaps = true;
          group = { status: 200, properties: new Map() };
        } else if (name === 'response') {
          resources.push(resource);
          resource = { names: [], status: 200, properties: new Map() };
        } else if (name === 'multistatus') seen.end = !isImplied;
      },
    },
    { xmlMode: true },
  );
  const decoder = new TextDecoder();
  let length = 0;
  for await (const chunk of chunks) {
    if ((length += chunk.length) > MAX_LISTING_BYTES)
      throw badListing(displayPath, msg('listing.tooLong'));
    parser.write(decoder.decode(chunk, { stream: true }));
  }
  parser.end();
  if (!seen.end || seen.more || resources.length === 0)
    throw badListing(displayPath, msg('listing.incomplete'));
  return resources;
}

export function entryOf(
  { status, properties }: Resource,
  name: string,
  displayPath: string,
): Entry {
  if (status >= 300) return unexamined(name, displayPath, status);
  const mtimeMs = Date.parse(properties.get('getlastmodified') ?? '') || 0;
  if (properties.has('collection')) return { name, kind: 'folder', size: 0, mtimeMs };
  const size = properties.get('getcontentlength') ?? '';
  if (!/^\d+$/.test(size)) return unexamined(name, displayPath);
  // Apache calls a tag weak for the first second of a file's life.
  const revision = properties.get('getetag')?.replace(/^W\//, '') || undefined;
  return { name, kind: 'file', size: Number(size), mtimeMs, revision };
}

/** The entries in the answer for a folder, which also tells of the folder itself. */
export function membersOf(resources: Resource[], folder: string[], displayPath: string): Entry[] {
  const allBelow = (base: string[]): boolean =>
    resources.every(({ names }) => base.every((name, index) => names[index] === name));
  // A proxy in front of the server may have changed the start of the path.
  const base = allBelow(folder)
    ? folder
    : resources.reduce((a, b) => (b.names.length < a.names.length ? b : a)).names;
  if (!allBelow(base)) throw badListing(displayPath, msg('listing.otherFolders'));
  const self = resources.filter(({ names }) => names.length === base.length);
  // With 507 a server says that it has left entries out.
  if (self.some(({ status, properties }) => status >= 300 || !properties.has('collection')))
    throw badListing(displayPath, msg('listing.notAFolder'));
  return resources
    .filter(({ names }) => names.length > base.length)
    .map((member) => entryOf(member, member.names.slice(base.length).join('/'), displayPath));
}

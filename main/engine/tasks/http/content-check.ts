import { SluiceError } from '../../../../shared/errors.ts';
import { isPlaylistName } from '../../../../shared/link-forms.ts';
import { msg } from '../../../../shared/messages/message.ts';
import type { Body } from '../../../base/net/http-message.ts';
import { isBinaryName } from '../../../base/text/binary-names.ts';
import type { HttpResponse } from '../../http/client.ts';
import { nameInLink } from '../../http/file-name.ts';
import type { Validators } from '../../http/validators.ts';
import type { DownloadSpec } from '../../transfer/download-spec.ts';

const SNIFF_BYTES = 4096;
const MAX_MESSAGE_BYTES = 64 << 10;
const HTML_TYPE = /^(text\/html|application\/xhtml\+xml)$/;
const DATA_TYPE = /^(text\/xml|application\/((problem\+)?json|xml))$/;
const HTML_START =
  /^\s*(?:<\?xml[^>]*>\s*)?<(?:!doctype\s+html|!--|(?:html|head|body|form|script|meta|title|link|style|iframe|div|table|center|font|span|h[1-6]|br|[abp])[\s>/])/i;
const HLS_START = /^\s*#EXTM3U[^]*#EXT-X-(?:TARGETDURATION|STREAM-INF|MEDIA|PLAYLIST-TYPE|ENDLIST)/;
/** First bytes after which a page, a message or a playlist may follow: spaces, marks, `<{#`. */
const TELLING_FIRST_BYTES = Buffer.from('\t\n\r <{#\xef\xfe\xff', 'latin1');

/** Undefined for binary data. */
function asText(start: Buffer): string | undefined {
  const bytes = start.subarray(0, SNIFF_BYTES);
  const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)];
  const text = new TextDecoder(encoding).decode(bytes);
  return /[^\t\n\f\r\x20-\uffff]/.test(text) ? undefined : text;
}

export async function isText(body: Body): Promise<boolean> {
  return asText(await body.peek(SNIFF_BYTES)) !== undefined;
}

/** The start of a body, if it may be a page, a message or a playlist. It waits only if it must. */
async function textAtStart(body: Body, mediaType: string): Promise<string | undefined> {
  const first = await body.peek(1);
  const isTelling = HTML_TYPE.test(mediaType) || TELLING_FIRST_BYTES.includes(first[0] ?? 0);
  return isTelling && asText(first) !== undefined
    ? asText(await body.peek(SNIFF_BYTES))
    : undefined;
}

/** The name by which the user or the link promises a binary file, if any does. */
function promisedName(chosen: string | undefined, link: URL, served: string): string | undefined {
  if (chosen !== undefined && /\.(?:[sxm]?html?|txt|json|xml)$/i.test(chosen)) return undefined;
  const inQuery = [...link.searchParams].flatMap(([key, value]) =>
    /^(?:f|file|file_?name|name|path)$/i.test(key) ? value : [],
  );
  const beforeAction = /([^/]+)\/(?:download|raw)\/?$/.exec(link.pathname)?.[1] ?? '';
  return [chosen ?? '', nameInLink(link), served, beforeAction, ...inQuery].find(isBinaryName);
}

export interface Answer {
  link: URL;
  /** The name that the response gives. */
  servedName: string;
  mediaType: string | null;
  /** Decoded. */
  body: Body;
}

/** Says whether an answer is a file or a video playlist. Throws if it is a page in a file's place. */
export async function classifyAnswer(
  { link, servedName, mediaType, body }: Answer,
  { as, name, checksum, pieces }: Pick<DownloadSpec, 'as' | 'name' | 'checksum' | 'pieces'>,
): Promise<'file' | 'playlist'> {
  // A hash says better than any guess whether these are the wanted bytes.
  if (as === 'file' || checksum || pieces) return 'file';
  const type = mediaType ?? '';
  const text = await textAtStart(body, type);
  if (text === undefined) return 'file';
  const wantsPlaylistItself = isPlaylistName(link.pathname) || /\.m3u8?$/i.test(name ?? '');
  if (HLS_START.test(text)) return wantsPlaylistItself ? 'file' : 'playlist';
  const isPage = HTML_TYPE.test(type) || HTML_START.test(text);
  const isMessage =
    DATA_TYPE.test(type) ||
    /^\s*(?:\{\s*"(?:error|message|code|status)|(?:<\?xml[^>]*>\s*)?<Error>)/i.test(text);
  const promised = isPage || isMessage ? promisedName(name, link, servedName) : undefined;
  if (promised === undefined) return 'file';
  const key = isPage ? 'download.web-page' : 'download.error-text';
  throw new SluiceError('web-page', msg(key, { name: promised }));
}

export function substituteError(): SluiceError {
  return new SluiceError('link-expired', msg('download.substitute'));
}

/** Some hosts answer an expired link with a picture that says so. */
function isPlaceholderImage(known: Validators, seen: Validators): boolean {
  const isImage = ({ mediaType }: Validators): boolean => mediaType?.startsWith('image/') ?? false;
  return isImage(seen) && !isImage(known) && (seen.size ?? 0) * 4 < (known.size ?? 0);
}

/**
 * Whether an answer is a sign-in page or an error message that stands where a known file was. A
 * file that has really become short still comes with a date or with ranges.
 */
export async function isSubstitute(
  known: Validators,
  seen: Validators,
  { status, headers, body }: Pick<HttpResponse, 'status' | 'headers' | 'body'>,
): Promise<boolean> {
  if (seen.size !== null && seen.size === known.size) return false;
  if (isPlaceholderImage(known, seen)) return true;
  const start = await body.peek(SNIFF_BYTES);
  const text = asText(start);
  if (text === undefined) return false;
  const type = seen.mediaType ?? '';
  if (!HTML_TYPE.test(known.mediaType ?? '') && (HTML_TYPE.test(type) || HTML_START.test(text)))
    return true;
  const size = seen.size ?? (start.length < SNIFF_BYTES ? start.length : Infinity);
  if (size >= MAX_MESSAGE_BYTES || known.size === null) return false;
  const isServedAsFile =
    status === 206 || headers.has('accept-ranges') || seen.lastModified !== null;
  const hasOtherType =
    seen.mediaType !== known.mediaType && (DATA_TYPE.test(type) || type === 'text/plain');
  return hasOtherType || (!isServedAsFile && size * 4 < known.size);
}

import { SluiceError } from '../../../shared/errors.ts';
import type { ResponseHead } from '../../base/net/http-message.ts';

/** What a server says about the file that it is sending. */
export interface Validators {
  size: number | null;
  etag: string | null;
  lastModified: string | null;
  mediaType: string | null;
}

/** The source does not serve, or cannot continue, the bytes that have been fetched so far. */
export class Mismatch extends SluiceError {
  readonly reason: 'changed' | 'no-ranges';

  constructor(reason: Mismatch['reason']) {
    const message =
      reason === 'changed'
        ? 'The file changed on the server'
        : 'The server cannot continue a partial download';
    super('source-changed', message, { retryable: true });
    this.reason = reason;
  }
}

export function validatorsOf({ headers }: ResponseHead, size: number | null): Validators {
  return {
    size,
    etag: headers.get('etag') ?? null,
    lastModified: headers.get('last-modified') ?? null,
    mediaType: headers.get('content-type')?.split(';')[0]?.trim().toLowerCase() ?? null,
  };
}

export function contentLengthOf({ headers }: ResponseHead): number | null {
  const length = headers.get('content-length');
  return length === undefined ? null : Number(length);
}

/** Only a strong ETag promises that two answers hold the same bytes. */
export function strongEtag({ etag }: Validators): string | null {
  return etag === null || etag === '' || etag.startsWith('W/') ? null : etag;
}

export function ifRangeValue(version: Validators): string | null {
  return strongEtag(version) ?? version.lastModified;
}

/** What only one side states is no difference: servers leave headers out of partial answers. */
export function differs(known: Validators, seen: Validators): boolean {
  const conflict = (field: keyof Validators): boolean =>
    known[field] !== null && seen[field] !== null && known[field] !== seen[field];
  const sameStrongEtag = strongEtag(known) !== null && known.etag === seen.etag;
  return conflict('size') || conflict('etag') || (!sameStrongEtag && conflict('lastModified'));
}

const HTML_TYPE = /^(text\/html|application\/xhtml\+xml)$/;
const MESSAGE_TYPE = /^(text\/(plain|xml)|application\/((problem\+)?json|xml))$/;
const HTML_START =
  /^(\xef\xbb\xbf)?\s*(<\?xml[^>]*>\s*)?<(!doctype html|html|head|body|form|script|meta|title)[\s>]/i;
const MAX_MESSAGE_BYTES = 64 << 10;

/** Whether an answer is a sign-in or error page that stands where the known file was. */
export function isSubstitutePage(known: Validators, seen: Validators, start?: Buffer): boolean {
  if (HTML_TYPE.test(known.mediaType ?? '')) return false;
  if (
    HTML_TYPE.test(seen.mediaType ?? '') ||
    HTML_START.test(start?.toString('latin1', 0, 512) ?? '')
  )
    return true;
  const isShort = seen.size !== known.size && (seen.size ?? 0) < MAX_MESSAGE_BYTES;
  return isShort && seen.mediaType !== known.mediaType && MESSAGE_TYPE.test(seen.mediaType ?? '');
}

export interface ContentRange {
  start: number;
  end: number;
  size: number | null;
}

/** Null unless the header is well formed and agrees with the body's length. */
export function contentRangeOf(response: ResponseHead): ContentRange | null {
  const match = /^bytes[ =]\s*(\d{1,15})-(\d{1,15})\/(\d{1,15}|\*)$/i.exec(
    response.headers.get('content-range') ?? '',
  );
  if (!match) return null;
  const range = {
    start: Number(match[1]),
    end: Number(match[2]) + 1,
    size: match[3] === '*' ? null : Number(match[3]),
  };
  const length = range.end - range.start;
  const valid =
    length > 0 &&
    range.end <= (range.size ?? Infinity) &&
    (contentLengthOf(response) ?? length) === length;
  return valid ? range : null;
}

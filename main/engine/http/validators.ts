import type { ResponseHead } from '../../base/net/http-message.ts';

/** What a server says about the file that it is sending. */
export interface Validators {
  size: number | null;
  etag: string | null;
  lastModified: string | null;
  mediaType: string | null;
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

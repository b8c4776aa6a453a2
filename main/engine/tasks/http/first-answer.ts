import type { ResponseHead } from '../../../base/net/http-message.ts';
import { codingsOf } from '../../http/content-coding.ts';
import { contentLengthOf, contentRangeOf } from '../../http/validators.ts';

export const WHOLE_STATUSES = [200, 201, 203];

/** How much of the file an answer holds, from its first byte on. */
export interface Extent {
  size: number | null;
  /** Infinity when the length is unknown. */
  end: number;
  acceptsRanges: boolean;
}

/** Undefined unless the answer starts the file, and the rest of the file can be had too. */
export function extentOf(response: ResponseHead): Extent | undefined {
  const { status, headers } = response;
  if (status !== 206 && !WHOLE_STATUSES.includes(status)) return undefined;
  const isCoded = codingsOf(response).length > 0;
  const length = contentLengthOf(response);
  const offersRanges = headers.get('accept-ranges')?.toLowerCase() === 'bytes' && !isCoded;
  const range = contentRangeOf(response);
  if (range?.start === 0 && range.size !== null) {
    const isWhole = range.end === range.size;
    const acceptsRanges = status === 206 || !isWhole ? !isCoded : offersRanges;
    return isWhole || !isCoded ? { size: range.size, end: range.end, acceptsRanges } : undefined;
  }
  if (status === 206) return undefined;
  // Some servers answer a range with 200 and only a part. Even a faulty header gives that away.
  const described = /(\d+)\s*-\s*(\d*)\s*(?:\/\s*(\d+))?/.exec(headers.get('content-range') ?? '');
  const size = described?.[3] === undefined ? length : Number(described[3]);
  if (described && (Number(described[1]) > 0 || described[3] === undefined)) return undefined;
  if ((length ?? size) !== size) return undefined;
  return { size, end: size ?? Infinity, acceptsRanges: offersRanges && size !== null };
}

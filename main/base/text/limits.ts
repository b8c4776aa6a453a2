import { SluiceError } from '../../../shared/errors.ts';
import type { MessageKey } from '../../../shared/messages/message.ts';

export const MAX_NETRC_BYTES = 1 << 20;
export const MAX_LIST_BYTES = 128 << 20;
export const MAX_LIST_ENTRIES = 1_000_000;
export const MAX_LIST_PROBLEMS = 10_000;
export const MAX_LINE_LENGTH = 1 << 20;
export const MAX_PATTERN_LINKS = 100_000;
export const MAX_PATTERN_PARTS = 9;
export const MAX_MARKUP_BYTES = 32 << 20;
export const MAX_XML_DEPTH = 32;
export const MAX_XML_ELEMENTS = 500_000;
export const MAX_PAGE_DEPTH = 5000;
export const MAX_GRABBED_LINKS = 200_000;
export const MAX_GRABBED_FOLDERS = 5000;

/** The message that states a limit. Its one parameter is `max`. */
export type LimitKey = Extract<MessageKey, `too-${'large' | 'many'}.${string}`>;

export function limitExceeded(key: LimitKey, max: number): SluiceError {
  return new SluiceError('limit-exceeded', { key, params: { max } });
}

import { SluiceError } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';
import { isLinkWithoutScheme, normalizeLink } from '../../base/text/link-spelling.ts';

const WEB_LINK = /^https?:\/\//i;
const DOWNLOADABLE_LINK = /^(?:https?|s?ftp|ftps|davs?|s3):\/\//i;
const ANY_LINK = /^[a-z][a-z\d+.-]*:\/\//i;
const QUOTE_PAIRS = ['""', "''", '``', '<>', '“”', '‘’', '„“', '«»', '””'];
/** `trim` leaves the zero-width characters that come along when a link is copied from a page. */
const INVISIBLE = '\u200b\u200c\u200d\u200e\u200f\u2060\u202a\u202c';

export const isWebLink = (text: string): boolean => WEB_LINK.test(text);
export const isDownloadableLink = (text: string): boolean => DOWNLOADABLE_LINK.test(text);
export const isLink = (text: string): boolean => ANY_LINK.test(text);

export function isComment(trimmed: string): boolean {
  return /^(?:#|;|```|\/\/(?:\s|$))/.test(trimmed);
}

/** Whether the text was meant as a link, even a mistyped one, rather than as a title. */
export function resemblesLink(text: string): boolean {
  return (
    /:[/\\]|\/\/|^www\.|^magnet:|^[\w-]+(?:\.[\w-]+)+(?::\d+)?\//i.test(text) ||
    isLinkWithoutScheme(text)
  );
}

export function trimmed(text: string): string {
  const isBlank = (character: string): boolean =>
    character.trim() === '' || INVISIBLE.includes(character);
  let [start, end] = [0, text.length];
  while (start < end && isBlank(text.charAt(start))) start++;
  while (start < end && isBlank(text.charAt(end - 1))) end--;
  return text.slice(start, end);
}

/** Takes away spaces and quotes, and the comma that follows a quoted link in source code. */
export function unwrapped(text: string): string {
  const bare = trimmed(text);
  const quoted = bare.endsWith(',') || bare.endsWith(';') ? bare.slice(0, -1) : bare;
  const isQuoted = quoted.length > 1 && QUOTE_PAIRS.includes(`${quoted[0]}${quoted.at(-1)}`);
  return isQuoted ? trimmed(quoted.slice(1, -1)) : bare;
}

/** The link in the form that is requested. */
export function requireLink(text: string): string {
  const link = normalizeLink(text);
  if (isDownloadableLink(link)) return link;
  const scheme = /^(?:magnet:|[a-z][a-z\d+.-]*:(?=\/\/))/i.exec(link)?.[0];
  throw scheme
    ? new SluiceError('unsupported', msg('links.unsupported-scheme', { scheme }))
    : new SluiceError('invalid-input', msg('links.not-a-link'));
}

import { isBinaryName } from '../../base/text/binary-names.ts';
import { trimmed } from './link-text.ts';
import { withoutMarkup } from './prose-markup.ts';

const SCHEME = String.raw`(?:https?|(?<![a-z\d])(?![a-z]*http)[a-z][a-z\d]{1,11}):\/\/|\bmagnet:\?`;
/** The ranges are Latin, Greek and Cyrillic letters: the end of such a name is another host. */
const BARE_HOST = String.raw`(?<![\w@./:=\u00c0-\u052f-])(?:www\.[\w-]+\.|(?:localhost|(?:[\w-]+\.)+(?:[a-z]{2,}|\d+))(?::\d+)?\/)`;
const LINK_START = new RegExp(`${SCHEME}|${BARE_HOST}`, 'gi');
const SCHEME_START = new RegExp(SCHEME, 'gi');

/** No link in prose holds these. The ranges are typographic and CJK punctuation. */
const STOP =
  /[\s<>"`«»\u200b-\u200f\u2013-\u2026\u2039\u203a\u2190-\u21ff\u3001-\u3003\u3008-\u301f，；：！？（）［］｛｝＜＞｜．～\p{Extended_Pictographic}]/u;
const BRACKETS: Record<string, string> = { '(': ')', '[': ']', '{': '}', '（': '）', '【': '】' };
const QUOTES = ['""', "''", '``', '<>', '><', '“”', '””', '‘’', '„“', '«»', '「」', '『』', '《》'];
const LIST_MARKER = /^\s*(?:[-*+•>]+|\d{1,4}[.)、])?\s*$/;

const EXTENSION = String.raw`\.(?=\d{0,2}[a-z]|\d{3})[a-z\d]{1,8}`;
const ENDS_IN_EXTENSION = new RegExp(`${EXTENSION}$`, 'i');
const UP_TO_EXTENSION = new RegExp(
  String.raw`^[^<>"]*?${EXTENSION}(?:\?\S+)?(?=[.,;:!?]*(?:$|[^!-~]))`,
  'i',
);
/** What follows a link in a sentence, and seldom continues a name. */
const STARTS_REMARK =
  /^(?:[.,;:!?]+\s|[，。；：！？、（【]|\s+(?:[-–—|#(<[（]|(?:is|are|was|has|and|or|but|for|from|to|if|which|see|should|works|please|thanks)\b))/i;

const pathOf = (link: string): string => /^(?:[a-z\d]+:\/\/)?[^/]*([^?#]*)/i.exec(link)?.[1] ?? '';
const namesFile = (link: string): boolean => ENDS_IN_EXTENSION.test(pathOf(link));

function withoutTrailing(text: string, characters: string): string {
  let end = text.length;
  while (end > 0 && characters.includes(text.charAt(end - 1))) end--;
  return text.slice(0, end);
}

/** Up to the first character that cannot be part of the link, such as a bracket it never opened. */
function firstWord(text: string): string {
  const closers: string[] = [];
  let end = 0;
  for (const character of text) {
    const closer = BRACKETS[character];
    const isWide = character > '~';
    if (character === closers.at(-1)) closers.pop();
    else if (
      closer &&
      !(isWide && !/^.[^\s，。]{1,40}[）】]\S*?\.\w/.test(text.slice(end, end + 200)))
    )
      closers.push(closer);
    else if (STOP.test(character) || ')]}'.includes(character)) break;
    end += character.length;
  }
  return text.slice(0, end);
}

/** A link in the middle of a sentence, where no space can be part of it. */
function linkInSentence(text: string): string {
  const word = withoutTrailing(firstWord(text), ".,;:!?'*~|([{\\").replace(/'s$/, '');
  if (/[?#]/.test(word))
    // CJK text follows a link without a space.
    return word.replace(/(?<=[\w-])[\u3040-\u9fff\uac00-\ud7af]+$/, '');
  if (namesFile(word)) return word;
  const [, file] = /^(.*\.[a-z\d]{2,8})(?:[^!-~]|[(|,]|\[\d+\]$|_+$)/i.exec(word) ?? [];
  return file && namesFile(file) ? file : word;
}

/** A link that starts its line or stands in quotes. It may hold spaces, or be followed by a remark. */
function linkStandingAlone(text: string, isLast: boolean): string {
  const first = linkInSentence(text);
  const rest = text.slice(first.length);
  const whole = withoutTrailing(text, '.,;:!? ');
  if (rest === '') return first;
  // Without a sentence around it, punctuation is part of the link unless it follows a file's name.
  if (/^[!-;=?-~]+$/.test(rest)) {
    const isStray = firstWord(text) !== text && !/\w/.test(rest) && !/=".*"/.test(text);
    const isPunctuation = namesFile(first) && !first.includes('?') && !/\w/.test(rest);
    return isStray || isPunctuation || !isLast ? first : withoutTrailing(text, ',;');
  }
  const isRemark = STARTS_REMARK.test(rest);
  if (
    pathOf(first).length <= 1 ||
    /^\S*[<>"]/.test(rest) ||
    (first.endsWith('/') && /^\s/.test(rest))
  )
    return first;
  const endsInName = !/[<>"]/.test(whole) && (namesFile(whole) || ENDS_IN_EXTENSION.test(whole));
  if (namesFile(first)) {
    // As in `Node.js Guide.pdf`.
    const mayContinue = /^ \S+$/.test(rest) || (!isRemark && !isBinaryName(first));
    return endsInName && mayContinue && !first.includes('?') ? whole : first;
  }
  if (endsInName && !(isRemark && first.includes('?'))) return whole;
  if (isRemark) return first;
  const restOfName = UP_TO_EXTENSION.exec(rest)?.[0];
  if (restOfName) return first + restOfName;
  return isLast && !/[<>"]|[.:!?。！？]$/.test(rest) ? text : first;
}

/** Where the next link starts. One inside this link's path or query does not count. */
function nextLinkAt(line: string, from: number): number {
  let hasInner = false;
  let checkedUpTo = from;
  SCHEME_START.lastIndex = from;
  for (let next = SCHEME_START.exec(line); next; next = SCHEME_START.exec(line)) {
    const between = line.slice(checkedUpTo, next.index);
    const isInner = /[=/?&#:]$/.test(between) || (hasInner && /[,;|]$/.test(between));
    if (!isInner || STOP.test(between)) return next.index;
    [hasInner, checkedUpTo] = [true, next.index];
  }
  return line.length;
}

/** The text up to the quote or bracket that closes `opener`. */
function enclosedBy(opener: string, text: string): string | undefined {
  if (opener === '(') return /^(?:[^()"]|\([^()]*\))*(?=\))/.exec(text)?.[0];
  if (opener === "'") return /^.*?(?='(?![\p{L}\d]))/u.exec(text)?.[0];
  const closer = QUOTES.find((pair) => pair.startsWith(opener))?.charAt(1);
  const end = opener && closer ? text.indexOf(closer) : -1;
  return end < 0 ? undefined : text.slice(0, end);
}

/** The links in a line, each once, without the words, punctuation and markup around them. */
export function linksInProse(text: string): string[] {
  const line =
    /^[a-z\d]+:\/\/[^\s<>]*$/i.test(text) && !text.includes('[/') ? text : withoutMarkup(text);
  const links = new Set<string>();
  let regionEnd = 0;
  for (let position = 0; ;) {
    LINK_START.lastIndex = position;
    const found = LINK_START.exec(line);
    if (!found) return [...links];
    const start = found.index;
    if (start >= regionEnd) regionEnd = nextLinkAt(line, start + found[0].length);
    const hasScheme = /:\/\/$|\?$/.test(found[0]);
    // The limit keeps a long line of words like `a.b/c` from being read again for each of them.
    const region = trimmed(
      line.slice(start, hasScheme ? regionEnd : Math.min(regionEnd, start + 2000)),
    );
    const opener = line.charAt(start - 1);
    const enclosed = enclosedBy(opener, region);
    const startsLine = position === 0 && LIST_MARKER.test(line.slice(0, start));
    let link = linkInSentence(region);
    if (enclosed !== undefined) link = linkStandingAlone(trimmed(enclosed), true);
    else if (startsLine && opener !== '*')
      link = linkStandingAlone(region, regionEnd === line.length);
    else if (opener === '_') link = withoutTrailing(link, '_');
    const isLink = hasScheme
      ? link.length > found[0].length
      : startsLine || /^www\./i.test(link) || isBinaryName(pathOf(link));
    if (isLink) links.add(link);
    position = start + Math.max(link.length, found[0].length);
  }
}

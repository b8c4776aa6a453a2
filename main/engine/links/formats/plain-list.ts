import { parseChecksum } from '../../../../shared/checksum.ts';
import { SluiceError } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import { splitHeaderLine } from '../../../../shared/header-lines.ts';
import { limitExceeded, MAX_LIST_PROBLEMS } from '../../../base/text/limits.ts';
import { normalizeLink } from '../../../base/text/link-spelling.ts';
import { linksInProse } from '../prose-links.ts';
import { requireSafeHeaders } from '../../../base/net/url.ts';
import { isComment, isLink, requireLink, resemblesLink, trimmed, unwrapped } from '../link-text.ts';
import type { FileDetails, ListBuilder } from '../list-builder.ts';
import { isLinkHeading } from './table-layout.ts';
import { forEachLine, lineCounter } from '../../../base/text/text-slices.ts';

const MAX_HEADERS = 100;
const OPTION = /^([a-z][a-z\d-]*)\s*=(.*)$/is;
/** Most lines of a long list are like this, and need no closer look. */
const BARE_LINK = /^https?:\/\/[\w./:@%?=&+~#-]*[\w/=]$/;
const SENTENCE_END = /[.,:!?。，：！？]$/;

/** A line of links, and the option lines under it. */
interface ListItem {
  line: number;
  /** Each file's link and its mirrors. Empty once something about the entry has proved wrong. */
  files: string[][];
  details?: FileDetails;
  login?: { username?: string; password?: string };
}

function addHeader(details: FileDetails, name: string, value: string): void {
  requireSafeHeaders([[name, value]]);
  if ((details.headers ??= []).push([name, value]) > MAX_HEADERS)
    throw limitExceeded('too-many.headers', MAX_HEADERS);
}

/** By their names in aria2's input format. */
const OPTIONS: Record<string, (value: string, details: FileDetails, entry: ListItem) => void> = {
  out: (value, details) => (details.name = unwrapped(value)),
  dir: (value, details) => (details.dir = unwrapped(value)),
  checksum: (value, details) => (details.checksum = parseChecksum(unwrapped(value))),
  header(value, details) {
    const header = splitHeaderLine(unwrapped(value));
    if (!header) throw new SluiceError('invalid-input', msg('links.bad-header'));
    addHeader(details, ...header);
  },
  referer: (value, details) => addHeader(details, 'Referer', unwrapped(value)),
  'user-agent': (value, details) => addHeader(details, 'User-Agent', unwrapped(value)),
  'http-user': (username, _, entry) => (entry.login = { ...entry.login, username }),
  'http-passwd': (password, _, entry) => (entry.login = { ...entry.login, password }),
};

function withLogin(link: string, { username = '', password = '' }: ListItem['login'] = {}): string {
  if (username === '') return link;
  const login = `${encodeURIComponent(username)}:${encodeURIComponent(password)}@`;
  return link.replace(/\/\/(?:[^/?#]*@)?/, () => `//${login}`);
}

/** The files on a line, each with its mirrors. */
function filesOn(text: string): string[][] {
  const whole = unwrapped(text);
  // A spreadsheet quotes a whole line that holds a tab.
  const cells = (/["'<>“”]/.test(whole) ? text : whole).split('\t').map(unwrapped).filter(Boolean);
  if (cells.length > 1 && cells.every((cell) => isLink(normalizeLink(cell)))) return [cells];
  const links = linksInProse(text);
  return links.length > 0 ? links.map((link) => [link]) : [[requireLink(whole)]];
}

/** Reads lines of links or of prose, with aria2's tab-separated mirrors and indented options. */
export async function readPlainList(text: string, builder: ListBuilder): Promise<void> {
  const firstLine = lineCounter(text)(text.search(/\S/));
  let entry: ListItem | undefined;
  let title: { line: number; text: string } | undefined;
  /** Lines with nothing like a link. They are mistakes in a list, but not in prose. */
  const linkless: { line: number; text: string }[] = [];
  let isProse = false as boolean;
  const rejectLinkless = (): void => {
    for (const { line, text } of linkless.splice(0))
      builder.attempt(line, text, () => requireLink(text));
  };

  function finishEntry(from = 0, finished = entry): Promise<void> | undefined {
    if (!finished) return undefined;
    const { line, files, details, login } = finished;
    for (let index = from; index < files.length; index++) {
      const [link = '', ...mirrors] = files[index] ?? [];
      const expanding = builder.add(line, [withLogin(link, login), ...mirrors], details);
      if (expanding) return expanding.then(() => finishEntry(index + 1, finished));
    }
    return undefined;
  }

  function readOption(name: string, value: string, line: number): void {
    const apply = Object.hasOwn(OPTIONS, name) ? OPTIONS[name] : undefined;
    if (!apply) return builder.note(line, msg('links.option-ignored', { name }));
    try {
      if (!entry) throw new SluiceError('invalid-input', msg('links.option-without-link'));
      if (value !== '') apply(value, (entry.details ??= {}), entry);
    } catch (error) {
      // The value may be a secret. Without its checksum or its name, the file must not be fetched.
      builder.reject(line, entry?.files[0]?.[0] ?? `${name}=`, error);
      if (entry) entry.files = [];
    }
  }

  function startEntry(line: number, files: string[][]): Promise<void> | undefined {
    const expanding = finishEntry();
    entry = { line, files };
    return expanding;
  }

  await forEachLine(text, (raw, line) => {
    if (BARE_LINK.test(raw)) return startEntry(line, [[raw]]);
    const whole = trimmed(raw);
    const bare = unwrapped(whole);
    if (bare === '' || isComment(whole) || isComment(bare)) return undefined;
    const [, name, value = ''] = OPTION.exec(whole) ?? [];
    if (name && (/^\s/.test(raw) || Object.hasOwn(OPTIONS, name.toLowerCase()))) {
      readOption(name.toLowerCase(), trimmed(value), line);
      return undefined;
    }
    if (!entry && isLinkHeading(bare)) return undefined;
    const content = whole.replace(/\s#(?:\s.*)?$/s, '');
    if (!resemblesLink(bare) && linksInProse(content).length === 0) {
      isProse ||= SENTENCE_END.test(bare);
      if (line === firstLine) title = { line, text: whole };
      else if (linkless.push({ line, text: content }) > MAX_LIST_PROBLEMS && !isProse)
        rejectLinkless();
      return entry && startEntry(line, []);
    }
    const files = builder.attempt(line, content, () => filesOn(content)) ?? [];
    isProse ||= files.length > 0 && !bare.startsWith(files[0]?.[0] ?? '');
    return startEntry(line, files);
  });
  await finishEntry();
  const [skipped] = linkless;
  if (skipped && isProse && builder.list.items.length > 0)
    builder.note(skipped.line, msg('links.prose-skipped', { count: linkless.length }));
  else rejectLinkless();
  if (title && builder.list.items.length > 0) builder.noteTitle(title.line, title.text);
  else if (title) await builder.add(title.line, [title.text]);
  builder.list.problems.sort((a, b) => a.line - b.line);
}

import type { DownloadItem } from '../../../shared/api/downloads.ts';
import type { LinkList } from '../../../shared/api/links.ts';
import { SluiceError, templateOf, toErrorInfo } from '../../../shared/errors.ts';
import { mayBePattern } from '../../../shared/link-forms.ts';
import { withoutCredentials } from '../../../shared/redact.ts';
import { inEnglish, msg, type Message } from '../../../shared/messages/message.ts';
import { normalizeLink } from '../../base/text/link-spelling.ts';
import { confined } from './formats/foreign-paths.ts';
import {
  MAX_LIST_BYTES,
  MAX_LIST_ENTRIES,
  MAX_LIST_PROBLEMS,
  limitExceeded,
} from '../../base/text/limits.ts';
import { isWebLink, requireLink } from './link-text.ts';
import { readPattern, type Pattern } from '../../base/text/link-patterns.ts';
import { TimeSlice } from '../../base/async/time-slice.ts';

const MAX_MIRRORS = 100;
const MAX_NOTES = 20;
const MAX_SHOWN_LENGTH = 300;

export interface ListRules {
  patterns: boolean;
  /** Of a list from a server. Its files stay inside the chosen folder, and the login with it. */
  origin?: string | undefined;
}

/** What a list says about a file besides its links. */
export type FileDetails = Omit<DownloadItem, 'url' | 'mirrors'>;

/** The links of one file as an item. Only web links can be each other's mirrors. */
export function itemOf(links: string[], details?: FileDetails): DownloadItem {
  const web = links.length > 1 ? [...new Set(links.map(normalizeLink).filter(isWebLink))] : [];
  const url = web[0] ?? requireLink(links[0] ?? '');
  const mirrors = web.slice(1, MAX_MIRRORS + 1);
  return mirrors.length > 0
    ? { url, mirrors, ...details }
    : details
      ? { url, ...details }
      : { url };
}

/** Gathers what the reader of any format finds, within the limits of a list. */
export class ListBuilder {
  readonly list: LinkList;
  readonly #slice = new TimeSlice();
  readonly #rules: ListRules;
  #linkLength = 0;

  constructor(format: LinkList['format'], rules: ListRules) {
    this.list = { format, items: [], lines: [], problems: [], notes: [] };
    this.#rules = rules;
  }

  /** Returns a promise while a pattern is being expanded; wait for it before adding more. */
  add(line: number, links: string[], details?: FileDetails): Promise<void> | undefined {
    const entry = this.attempt(line, links[0] ?? '', () => {
      const item = itemOf(links, details && this.#rules.origin ? confined(details) : details);
      const expands = this.#rules.patterns && mayBePattern(item.url);
      return { item, patterns: expands ? patternsOf(item) : null };
    });
    if (entry?.patterns) return this.#expand(line, entry.item, entry.patterns);
    if (entry) this.addItem(line, entry.item);
    return undefined;
  }

  addItem(line: number, item: DownloadItem): void {
    this.#requireRoom(1, item.url.length);
    this.#linkLength += item.url.length;
    const { origin } = this.#rules;
    const isElsewhere = origin && !(URL.canParse(item.url) && new URL(item.url).origin === origin);
    this.list.items.push(isElsewhere ? { ...item, foreign: true } : item);
    this.list.lines.push(line);
  }

  /** Turns a `SluiceError` from `read` into a problem of that line. */
  attempt<Value>(line: number, source: string, read: () => Value): Value | undefined {
    try {
      return read();
    } catch (error) {
      this.reject(line, source, error);
      return undefined;
    }
  }

  reject(line: number, source: string, error: unknown): void {
    if (!(error instanceof SluiceError)) throw error;
    const { problems } = this.list;
    const [first] = problems;
    if (first && problems.length === MAX_LIST_PROBLEMS) {
      const params = { max: MAX_LIST_PROBLEMS, line: first.line, error: templateOf(first.error) };
      throw new SluiceError('limit-exceeded', msg('links.too-many-bad-lines', params));
    }
    problems.push({ line, source: shown(source), error: toErrorInfo(error) });
  }

  /** Says each thing once. */
  note(line: number, template: Message): void {
    const message = inEnglish(template);
    const { notes } = this.list;
    if (notes.length < MAX_NOTES && !notes.some((note) => note.message === message))
      notes.push({ line, message, template });
  }

  noteTitle(line: number, title: string): void {
    this.note(line, msg('links.title', { title: shown(title) }));
  }

  #requireRoom(links: number, lengthEach: number): void {
    if (this.list.items.length + links > MAX_LIST_ENTRIES)
      throw limitExceeded('too-many.list-links', MAX_LIST_ENTRIES);
    if (this.#linkLength + links * lengthEach > MAX_LIST_BYTES)
      throw limitExceeded('too-large.expanded-list', MAX_LIST_BYTES);
  }

  async #expand(line: number, item: DownloadItem, [own, ...mirrors]: Patterns): Promise<void> {
    const length = [item.url, ...(item.mirrors ?? [])].join('').length;
    this.#requireRoom(own.count, length);
    for (let index = 0; index < own.count; index++) {
      const { link, values } = own.at(index);
      const fill = (text: string): string =>
        text.replace(/#([1-9])/g, (mark, position: string) => values[Number(position) - 1] ?? mark);
      const member = { ...item, url: link };
      if (item.name) member.name = fill(item.name);
      if (item.dir) member.dir = fill(item.dir);
      if (item.mirrors) member.mirrors = mirrors.map((mirror) => mirror.at(index).link);
      // A pattern's values become part of the path.
      const checked = this.#rules.origin
        ? this.attempt(line, link, () => confined(member))
        : member;
      if (checked) this.addItem(line, checked);
      if (this.#slice.isOver) await this.#slice.next();
    }
  }
}

type Patterns = [own: Pattern, ...mirrors: Pattern[]];

function patternsOf({ url, mirrors = [], checksum }: DownloadItem): Patterns | null {
  const own = readPattern(url);
  if (!own) return null;
  if (checksum && own.count > 1)
    throw new SluiceError('invalid-input', msg('links.pattern-checksum'));
  const others = mirrors.map((mirror) => {
    const pattern = readPattern(mirror);
    if (pattern?.count === own.count) return pattern;
    throw new SluiceError('invalid-input', msg('links.pattern-mirrors'));
  });
  return [own, ...others];
}

function shown(text: string): string {
  const safe = withoutCredentials(text).replace(/(?<=\/\/)[^/\s]*@/g, '');
  return safe.length > MAX_SHOWN_LENGTH ? `${safe.slice(0, MAX_SHOWN_LENGTH)}…` : safe;
}

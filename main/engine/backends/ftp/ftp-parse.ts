import { FileType, parseList } from 'basic-ftp';
import { msg } from '../../../../shared/messages/message.ts';
import type { Entry } from '../location.ts';
import { badListing, quoted, unexamined } from '../remote/remote-errors.ts';

// The library's own listing drops the lines that it cannot read, which would look like deletions.

/** Reads `YYYYMMDDHHMMSS`, which is in UTC (RFC 3659, 2.3). Gives 0 for anything else. */
export function parseTime(text = ''): number {
  const parts = /^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)/.exec(text);
  return (parts && Date.parse(`${parts.slice(1, 4).join('-')}T${parts.slice(4).join(':')}Z`)) || 0;
}

export function formatTime(mtimeMs: number): string {
  return new Date(mtimeMs).toISOString().replace(/\D/g, '').slice(0, 14);
}

/** A line of MLSD or MLST: `fact=value;… name` (RFC 3659, 7.2). `isItself` marks `.` and `..`. */
export function parseFacts(line: string, displayPath: string): { entry: Entry; isItself: boolean } {
  const [, factText, name] = /^((?:[^\s=;]+=[^;]*;)*) (.+)$/s.exec(line) ?? [];
  if (factText === undefined || name === undefined)
    throw badListing(displayPath, msg('listing.badLine', { line: quoted(line) }));
  const facts = new Map(
    factText.split(';').map((fact) => {
      const [key = '', value = ''] = fact.split(/=(.*)/s);
      return [key.toLowerCase(), value];
    }),
  );
  const type = facts.get('type') ?? '';
  const isItself = /^[cp]dir$/i.test(type) || name === '.' || name === '..';
  const entry = { name, size: 0, mtimeMs: parseTime(facts.get('modify')) };
  if (/^[cp]?dir$/i.test(type)) return { isItself, entry: { ...entry, kind: 'folder' } };
  if (type.toLowerCase() !== 'file') {
    const linkTarget = /^OS\.unix=slink:(.+)/is.exec(type)?.[1];
    return { isItself, entry: { ...entry, kind: linkTarget ? 'link' : 'other', linkTarget } };
  }
  const size = facts.get('size') ?? '';
  return {
    isItself,
    entry: /^\d+$/.test(size)
      ? { ...entry, kind: 'file', size: Number(size) }
      : unexamined(name, displayPath),
  };
}

/** A line of LIST, in the style of Unix or DOS. Its time is too coarse to use. */
export function parseListLine(line: string, displayPath: string): Entry | undefined {
  // Some servers mark extended attributes after the mode, where the library knows only `+`.
  const plain = line.replace(/^([-\w]{10})[.@]/, '$1');
  let info;
  try {
    [info] = parseList(plain);
  } catch {
    throw badListing(displayPath, msg('listing.badLine', { line: quoted(line) }));
  }
  if (!info) return undefined;
  const entry = { name: info.name, size: 0, mtimeMs: 0 };
  if (info.type === FileType.Directory) return { ...entry, kind: 'folder' };
  if (info.link) return { ...entry, kind: 'link', linkTarget: info.link };
  const isFile = info.type === FileType.File && !/^[bc]/.test(line);
  return isFile ? { ...entry, kind: 'file', size: info.size } : { ...entry, kind: 'other' };
}

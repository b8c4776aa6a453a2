import type { LinkList } from '../../../shared/api/links.ts';
import { SluiceError } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';
import type { TextDocument } from './documents.ts';
import { MAX_MARKUP_BYTES, limitExceeded } from '../../base/text/limits.ts';
import { ListBuilder } from './list-builder.ts';
import { readPlainList } from './formats/plain-list.ts';
import { tableDelimiter } from './formats/table-layout.ts';

const SAMPLE_LENGTH = 4096;

/** Tells the format by the content, and loads only the parser that it needs. */
export async function parseList(
  { text, name, origin, guessedAt }: TextDocument,
  patterns: boolean,
): Promise<LinkList> {
  const start = text.slice(0, SAMPLE_LENGTH).trimStart();
  if (/^<(?:!doctype html|html|head|body)\b/i.test(start)) {
    throw new SluiceError('invalid-input', msg('links.is-page'));
  }
  if (start.startsWith('#EXTM3U') && start.includes('#EXT-X-')) {
    throw new SluiceError('invalid-input', msg('links.is-playlist'));
  }
  const isHtmlFragment = start.startsWith('<!--') && !/<(?:\w+:)?metalink\b/.test(text);
  if (/^<(?:[?!]|(?:\w+:)?metalink\b)/.test(start) && !isHtmlFragment) {
    if (text.length > MAX_MARKUP_BYTES) throw limitExceeded('too-large.metalink', MAX_MARKUP_BYTES);
    const builder = new ListBuilder('metalink', { patterns: false, origin });
    await (await import('./formats/metalink.ts')).readMetalink(text, builder);
    return builder.list;
  }
  const delimiter = tableDelimiter(text, name);
  const builder = new ListBuilder(delimiter ? 'table' : 'text', { patterns, origin });
  if (guessedAt) builder.note(guessedAt, msg('links.guessed-encoding'));
  if (delimiter)
    await (await import('./formats/table-list.ts')).readTable(text, delimiter, builder);
  else await readPlainList(text, builder);
  return builder.list;
}

import { createReadStream } from 'node:fs';
import type { DownloadItem } from '../../shared/api/downloads.ts';
import { messageOf } from '../../shared/errors.ts';
import { formatBytes } from '../../shared/format.ts';
import { UsageError } from './exit-status.ts';

const MAX_LIST_BYTES = 128 * 1024 * 1024;

export interface LinkList {
  items: DownloadItem[];
  /** The line of each item, counted from 1. */
  lines: number[];
}

async function readText(path: string): Promise<string> {
  const input: AsyncIterable<Buffer> = path === '-' ? process.stdin : createReadStream(path);
  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of input) {
    bytes += chunk.length;
    if (bytes > MAX_LIST_BYTES) throw new Error(`it is over ${formatBytes(MAX_LIST_BYTES)}`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks).toString();
}

/** One link a line, without blank lines and `#` comments. The engine judges the links. */
export async function readLinkList(path: string): Promise<LinkList> {
  const text = await readText(path).catch((error: unknown) => {
    throw new UsageError(`Cannot read the list ${path}: ${messageOf(error)}.`);
  });
  const list: LinkList = { items: [], lines: [] };
  text.split(/\r\n?|\n/).forEach((line, index) => {
    const url = line.trim();
    if (url === '' || url.startsWith('#')) return;
    list.items.push({ url });
    list.lines.push(index + 1);
  });
  return list;
}

import { expect } from 'vitest';
import { parseList } from '../../../main/engine/links/parse-list.ts';
import { decodeDocument } from '../../../main/base/text/text-decoding.ts';

export async function readList(content: string | Buffer, name = '') {
  return parseList({ ...decodeDocument(Buffer.from(content)), name }, true);
}

/** The links of a list that must have no bad line. */
export async function urlsIn(content: string | Buffer, name?: string): Promise<string[]> {
  const { items, problems } = await readList(content, name);
  expect(problems).toEqual([]);
  return items.map(({ url }) => url);
}

import { createReadStream } from 'node:fs';
import type { AccessRequest, DownloadItem } from '../../shared/api/downloads.ts';
import type { EngineClient } from '../../shared/api/index.ts';
import type { DocumentSource, LineProblem, ReadRequest } from '../../shared/api/links.ts';
import { messageOf } from '../../shared/errors.ts';
import { isMetalinkName, mayBePattern } from '../../shared/link-forms.ts';
import type { Task } from '../../shared/task.ts';
import { MAX_LIST_BYTES, limitExceeded } from '../base/text/limits.ts';
import { UsageError } from './exit-status.ts';
import { keepHeapSmall } from './heap-limit.ts';

const LONG_LIST_BYTES = 500_000;

/** Links from anywhere, and where each came from. */
export interface GatheredLinks {
  items: DownloadItem[];
  /** The line of each item; undefined for one that is in no list. */
  lines: (number | undefined)[];
  problems: (Omit<LineProblem, 'line'> & { line: number | undefined })[];
  notes: string[];
  /** Earlier tasks that made some links unnecessary. They are reported as done. */
  completed?: Task[];
}

export function withoutItems(links: GatheredLinks, indexes: Set<number>): GatheredLinks {
  const isKept = (_: unknown, index: number): boolean => !indexes.has(index);
  return { ...links, items: links.items.filter(isKept), lines: links.lines.filter(isKept) };
}

export interface LinkInput {
  operands: string[];
  list: string | undefined;
  checksums: string | undefined;
  /** A name with `#1` for the value of a pattern. */
  nameTemplate: string | undefined;
  patterns: boolean;
  followMetalinks: boolean;
  access: AccessRequest;
}

const isLink = (given: string): boolean => /^[a-z][a-z\d]+:\/\//i.test(given);

/** This process reads the file, since the engine's may not see its pipes and standard input. */
async function documentAt(given: string, what: string): Promise<DocumentSource> {
  if (isLink(given)) return { url: given };
  const chunks: Buffer[] = [];
  let bytes = 0;
  try {
    const input: AsyncIterable<Buffer> = given === '-' ? process.stdin : createReadStream(given);
    for await (const chunk of input) {
      if ((bytes += chunk.length) > MAX_LIST_BYTES) break;
      chunks.push(chunk);
    }
  } catch (error) {
    throw new UsageError(`Cannot read ${what} ${given}: ${messageOf(error)}.`);
  }
  if (bytes > MAX_LIST_BYTES) throw limitExceeded('too-large.list', MAX_LIST_BYTES);
  if (bytes > LONG_LIST_BYTES) await keepHeapSmall();
  return { base64: Buffer.concat(chunks).toString('base64'), name: given };
}

/** Reads the local files now, and returns the step that needs the engine. */
export async function prepareLinks(
  input: LinkInput,
): Promise<(engine: EngineClient) => Promise<GatheredLinks>> {
  const { operands, list, nameTemplate: name, patterns, followMetalinks, access } = input;
  const isMetalinkFile = (given: string): boolean => isMetalinkName(given) && !isLink(given);
  const links = operands.filter((given) => !isMetalinkFile(given));
  const checksums =
    input.checksums === undefined ? undefined : await documentAt(input.checksums, 'the checksums');
  const arePlain = !checksums && !links.some((link) => mayBePattern(link) || isMetalinkName(link));
  const sources: ReadRequest['from'][] = arePlain || links.length === 0 ? [] : [{ links, name }];
  for (const path of [...operands.filter(isMetalinkFile), list ?? []].flat())
    sources.push(await documentAt(path, 'the list'));

  return async (engine) => {
    const items = arePlain ? links.map((url) => ({ url })) : [];
    const all: GatheredLinks = {
      items,
      lines: items.map(() => undefined),
      problems: [],
      notes: [],
    };
    for (const from of sources) {
      const request = { from, patterns, followMetalinks, checksums, access };
      const read = await engine.call('links.read', request);
      const lineIfAny = (line: number) => ('links' in from ? undefined : line);
      all.items = all.items.concat(read.items);
      all.lines = all.lines.concat(read.lines.map(lineIfAny));
      for (const problem of read.problems)
        all.problems.push({ ...problem, line: lineIfAny(problem.line) });
      for (const { line, message } of read.notes)
        all.notes.push(lineIfAny(line) ? `line ${line}: ${message}` : message);
    }
    return all;
  };
}

import type { EngineClient } from '../../../shared/api/index.ts';
import type { FoundLink } from '../../../shared/api/links.ts';
import { passesFilter, pathOfLink } from '../../../shared/link-filter.ts';
import { MAX_FOLDER_DEPTH } from '../../../shared/link-forms.ts';
import { withoutCredentials } from '../../../shared/redact.ts';
import { toAccess } from '../access-options.ts';
import { defineCommand } from '../command.ts';
import { downloadLinks, downloadOptions } from '../download-links.ts';
import { EXIT, UsageError } from '../exit-status.ts';
import { text, wholeNumber } from '../option-values.ts';
import { flag, repeated, single } from '../options.ts';
import { alignColumns } from '../output/columns.ts';
import { printable, printableJson } from '../output/printable.ts';
import { stdout, warn } from '../output/streams.ts';
import { withEngine } from '../with-engine.ts';

type Span = [first: number, last: number];

function spans(given: string): Span[] {
  if (given === 'all') return [[1, Infinity]];
  return given.split(',').map((span) => {
    const [, first, last = first] = /^\s*([1-9]\d*)(?:-(\d+))?\s*$/.exec(span) ?? [];
    if (first && Number(last) >= Number(first)) return [Number(first), Number(last)];
    throw new UsageError(`"${given}" is neither all nor numbers such as 1,4-7.`);
  });
}

function picked(links: FoundLink[], picks: Span[]): FoundLink[] {
  const beyond = picks.find(([, last]) => last > links.length && last !== Infinity);
  if (beyond) throw new UsageError(`There is no link ${beyond[1]}; ${links.length} were found.`);
  return links.filter((_, index) =>
    picks.some(([first, last]) => index >= first - 1 && index < last),
  );
}

async function printPickList(links: FoundLink[], json: boolean, engine: EngineClient) {
  const found = await engine.call('links.known', { urls: links.map(({ item }) => item.url) });
  const states = new Map(
    found.map(({ index, state }) => [index, state === 'done' ? state : 'queued']),
  );
  const rows = links.map((link, index) => ({
    number: index + 1,
    source: withoutCredentials(link.item.url),
    name: pathOfLink(link),
    label: link.label,
    known: states.get(index) ?? null,
  }));
  const lines = json
    ? rows.map(printableJson)
    : alignColumns(
        rows.map(({ number, name, known, source }) => [
          String(number).padStart(String(rows.length).length),
          known ? `${name} (${known})` : name,
          source,
        ]),
      ).map(printable);
  stdout.write(lines.map((line) => `${line}\n`).join(''));
}

export const command = defineCommand({
  summary: 'List or download the links of a web page or folder index',
  operands: 'URL',
  details:
    'Without --pick it prints a numbered list and downloads nothing.\n' +
    'A PATTERN with * or ? must match the whole file name. Plain text matches anywhere in the link.',
  options: {
    include: repeated('PATTERN', text, 'Keep only links that match; may be repeated'),
    exclude: repeated('PATTERN', text, 'Skip links that match; may be repeated'),
    pages: flag('Include links to other pages and folders'),
    depth: single(
      'N',
      wholeNumber(0, MAX_FOLDER_DEPTH),
      'Also read this many levels of subfolders',
    ),
    pick: single('WHICH', spans, 'Download these links: all, or numbers such as 1,4-7'),
    ...downloadOptions,
  },

  async run(options, [url, extra]) {
    if (url === undefined || extra !== undefined)
      throw new UsageError('Give the link of one page.');
    const { depth, pick, pages, json, quiet } = options;
    const access = await toAccess(options);
    const grab = async (engine: EngineClient) => {
      const { links, unread } = await engine.call('links.grab', { url, depth, access });
      const wanted = links.filter((link) => (pages || !link.isPage) && passesFilter(link, options));
      return { links: wanted, unread, leftOut: links.length - wanted.length };
    };
    if (pick) {
      const gather = async (engine: EngineClient) => {
        const { links, unread } = await grab(engine);
        const items = picked(links, pick).map(({ item }) => item);
        const problems = unread.map((folder) => ({ ...folder, line: undefined }));
        return { items, lines: [], problems, notes: [] };
      };
      return downloadLinks('sluice grab', gather, access, options);
    }
    return withEngine(async (engine) => {
      const { links, unread, leftOut } = await grab(engine);
      await printPickList(links, json, engine);
      for (const { source, error } of unread) warn(`${source}: ${error.message}`);
      if (!quiet && !json) {
        const others = leftOut > 0 ? `, not counting ${leftOut} filtered out` : '';
        warn(
          `Links found: ${links.length}${others}.${links.length > 0 ? ' Use --pick to download them.' : ''}`,
        );
      }
      return unread.length > 0 ? EXIT.failed : EXIT.done;
    });
  },
});

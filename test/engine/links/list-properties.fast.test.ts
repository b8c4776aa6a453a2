import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { confinedPath } from '../../../main/engine/links/formats/foreign-paths.ts';
import { LIST_WRITERS } from '../../../main/base/text/list-writers.ts';
import { SluiceError } from '../../../shared/errors.ts';
import { readList, urlsIn } from './read-list.ts';

const RUNS = { seed: 3, numRuns: 300 };

const textOf = (...units: string[]) =>
  fc.string({ unit: fc.constantFrom(...units), maxLength: 12 });
const link = textOf(...'ab1/,;=&?%20é€|').map((path) => `https://h.test/${path}x`);

const ENCODERS: ((text: string) => Buffer)[] = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(`\ufeff${text}`),
  (text) => Buffer.from(text, 'utf16le'),
  (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  (text) => Buffer.from(text.replaceAll('€', '\x80'), 'latin1'),
];
const saving = fc.record({
  encode: fc.constantFrom(...ENCODERS),
  lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
  title: fc.constantFrom([], ['Files for Zoë'], ['Export, May 2024', '']),
});
const filler = fc.array(fc.constantFrom('', '  ', '\t', '# a, "comment'), { maxLength: 2 });

test('a list gives the same links and lines however it is laid out and saved', async () => {
  const row = fc.record({
    link,
    filler,
    pad: fc.constantFrom('', ' ', '\t'),
    quote: fc.constantFrom('', '"', "'"),
  });
  const property = fc.asyncProperty(
    fc.array(row, { minLength: 1 }),
    saving,
    async (rows, saved) => {
      const lines: string[] = [...saved.title];
      const numbers = rows.map(({ link, filler, pad, quote }) =>
        lines.push(...filler, pad + quote + link + quote + pad),
      );
      const list = await readList(saved.encode(lines.join(saved.lineEnd)));
      const items = rows.map(({ link }) => ({ url: link }));
      expect(list).toMatchObject({ items, lines: numbers, problems: [] });
    },
  );
  await fc.assert(property, RUNS);
});

test('a table gives the same links whatever its separator, columns and other cells', async () => {
  const row = fc.record({ link, filler, note: textOf(...'a ,;|\t"\n') });
  const layout = fc.record({
    delimiter: fc.constantFrom(...',;\t|'),
    linkFirst: fc.boolean(),
    quotesAll: fc.boolean(),
  });
  const property = fc.asyncProperty(
    fc.array(row, { minLength: 1 }),
    layout,
    saving,
    async (rows, { delimiter, linkFirst, quotesAll }, saved) => {
      const cell = (text: string) =>
        quotesAll || /["\n]/.test(text) || text.includes(delimiter)
          ? `"${text.replaceAll('"', '""')}"`
          : text;
      const line = (url: string, note: string) =>
        (linkFirst ? [url, note] : [`n${note}`, url]).map(cell).join(delimiter);
      const lines = rows.flatMap(({ link, filler, note }) => [...filler, line(link, note)]);
      const text = [...saved.title, line('Link', 'ote'), ...lines].join(saved.lineEnd);
      expect(await urlsIn(saved.encode(text))).toEqual(rows.map(({ link }) => link));
    },
  );
  await fc.assert(property, RUNS);
});

test('any text is either read or refused with a reason', async () => {
  const pieces = [
    ...'\n\t ",;#[]{}<>=\0',
    'http://h.test/',
    'url',
    ' out=',
    '[1-3]',
    '<metalink>',
    '<file name="',
    '</',
  ];
  const property = fc.asyncProperty(
    fc.array(fc.constantFrom(...pieces), { maxLength: 40, size: 'max' }),
    async (parts) => {
      const outcome = await readList(parts.join('')).catch((error: unknown) => error);
      if (outcome instanceof Error) expect(outcome).toBeInstanceOf(SluiceError);
      else expect(outcome).toHaveProperty('items');
    },
  );
  await fc.assert(property, { ...RUNS, numRuns: 2000 });
});

test('an export reads back as it was, and no cell of it is a formula', async () => {
  const name = textOf(...'=+-@1a ,;"\'é').map((text) => `${text.trim()}1`);
  const url = link.map((text) => new URL(text).href);
  const entries = fc.array(fc.record({ url, name, dir: name }, { noNullPrototype: true }), {
    minLength: 1,
  });
  const property = fc.asyncProperty(
    entries,
    fc.constantFrom('csv', 'aria2'),
    async (items, format) => {
      const { head, write } = LIST_WRITERS[format];
      const text = head + items.map(write).join('');
      expect((await readList(text)).items).toEqual(items);
      const cells = format === 'csv' ? parse(text, { bom: true }).flat() : [];
      expect(cells.filter((cell) => /^[=+\-@]|^\d+$/.test(cell))).toEqual([]);
    },
  );
  await fc.assert(property, RUNS);
});

test("someone else's path is refused or stays inside the folder", () => {
  const property = fc.property(
    textOf('/', '\\', '..', '.', ' ', 'a', 'C:', '\0', '\u202e'),
    (path) => {
      let safe: string;
      try {
        safe = confinedPath(path);
      } catch (error) {
        expect(error).toMatchObject({ code: 'invalid-name' });
        return;
      }
      expect(safe).not.toMatch(/^\/|[\\:\0\u202e]|(^|\/)\./);
    },
  );
  fc.assert(property, { ...RUNS, numRuns: 2000 });
});

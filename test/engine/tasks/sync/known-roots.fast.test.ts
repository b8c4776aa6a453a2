import { statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { entryOf } from '../../../../main/engine/backends/local/listing.ts';
import { wrongRoot } from '../../../../main/engine/tasks/sync/safety/known-roots.ts';
import { packListing } from '../../../../main/engine/tasks/sync/scan/packed-listing.ts';
import { both } from '../../../../shared/sync.ts';
import { tempFolder } from '../../../support/files.ts';

const listingOf = (names) =>
  packListing(names.map((name) => ({ name, kind: 'file', size: 1, mtimeMs: 1 })));

const THEN = { ino: 7, mtimeMs: 1000, ctimeMs: 1001 };
const NOW = { ino: 7, mtimeMs: 2000, ctimeMs: 2001 };

test.for([
  ['accepted if its birth time is the ctime', 1001, { birthtimeMs: 2001 }, ['new'], undefined],
  ['accepted if its birth time is the mtime', 1000, { birthtimeMs: 2000 }, ['new'], undefined],
  ['accepted if it was emptied, without a birth time', 1001, { birthtimeMs: 2001 }, [], undefined],
  ['accepted if its birth time is 0', 0, { birthtimeMs: 0 }, ['new'], undefined],
  ['refused if it was born at another time', 500, { birthtimeMs: 600 }, ['new'], 'root-changed'],
  [
    'refused if it has another inode',
    1001,
    { birthtimeMs: 2001, ino: 70 },
    ['new'],
    'root-changed',
  ],
  ['refused if it was made anew and is empty', 500, { birthtimeMs: 2001 }, [], 'root-changed'],
] as const)('a source that has none of its old names is %s', ([, born, now, names, code]) => {
  const folder = tempFolder();
  const entryWith = (fields) => entryOf(folder, Object.assign(statSync(folder), fields));
  const { id = null, idPrefix } = entryWith({ ...THEN, birthtimeMs: born });
  const was = { marker: null, id, idPrefix };
  const baseline = { keys: new Set(['']), get: () => both(() => listingOf(['old']).files) };
  const location = { describe: () => folder };
  const entry = entryWith({ ...NOW, ...now });
  const root = { location, entry, marker: null, top: listingOf(names) };
  expect(wrongRoot('left', root, was, baseline)?.code).toBe(code);
});

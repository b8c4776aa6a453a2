// Columns that hold file names hold them as JSON, which keeps names that are not UTF-8.
export const syncTables = `
CREATE TABLE syncPairs (id INTEGER PRIMARY KEY AUTOINCREMENT, pair TEXT NOT NULL);
CREATE INDEX syncTasksByPair ON tasks (spec ->> 'pairId') WHERE kind = 'sync';

-- Two folders that have been synced. The first is the one whose address sorts first.
CREATE TABLE syncBonds (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  first TEXT NOT NULL,
  second TEXT NOT NULL,
  -- Marks what the runs of these two keep in .sluice/, which other pairs may share.
  tag TEXT NOT NULL,
  firstRoot TEXT,
  secondRoot TEXT,
  filter TEXT,
  lastOutcome TEXT,
  UNIQUE (first, second)
);

-- The files of one folder, as each side had them when both last had the same.
CREATE TABLE syncFolders (
  bondId INTEGER NOT NULL,
  key TEXT NOT NULL,
  first TEXT NOT NULL,
  second TEXT NOT NULL,
  UNIQUE (bondId, key)
);

CREATE TABLE syncRuns (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  bondId INTEGER NOT NULL,
  run TEXT NOT NULL
);
CREATE INDEX syncRunsByBond ON syncRuns (bondId);

-- What a run did, many changes to a row. They are numbered from start up to, but not including, end.
CREATE TABLE syncChanges (
  runId INTEGER NOT NULL,
  start INTEGER NOT NULL,
  end INTEGER NOT NULL,
  changes TEXT NOT NULL,
  UNIQUE (runId, end)
);

CREATE TABLE syncConflicts (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  bondId INTEGER NOT NULL,
  conflict TEXT NOT NULL
);
CREATE INDEX syncConflictsByBond ON syncConflicts (bondId);
`;

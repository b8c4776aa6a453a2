export const queueTables = `
CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;

CREATE TABLE groups (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  name TEXT NOT NULL,
  failureMode TEXT NOT NULL,
  maxTasks INTEGER,
  speedLimit REAL NOT NULL,
  -- Set while a foreground command may take the group up again.
  commandKey TEXT
);

CREATE TABLE tasks (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  kind TEXT NOT NULL,
  -- 0 is no group.
  groupId INTEGER NOT NULL,
  queue TEXT NOT NULL,
  host TEXT NOT NULL,
  -- The engine run in which a command asked for this task, or 0.
  foregroundRun INTEGER NOT NULL,
  priority INTEGER NOT NULL,
  position REAL NOT NULL,
  state TEXT NOT NULL,
  source TEXT NOT NULL,
  name TEXT NOT NULL,
  dir TEXT NOT NULL,
  spec TEXT NOT NULL,
  options TEXT NOT NULL,
  path TEXT,
  checkpoint TEXT,
  bytes INTEGER NOT NULL DEFAULT 0,
  peakBytes INTEGER NOT NULL DEFAULT 0,
  totalBytes INTEGER,
  error TEXT,
  notice TEXT,
  failures INTEGER NOT NULL DEFAULT 0,
  retryAt INTEGER NOT NULL DEFAULT 0,
  timingsMs TEXT,
  log TEXT,
  createdAt INTEGER NOT NULL,
  -- When it entered its state.
  changedAt INTEGER NOT NULL,
  -- Tasks of one lane are held back by the same limits.
  lane TEXT GENERATED ALWAYS AS (foregroundRun || ' ' || groupId || ' ' || host || ' ' || queue)
);
CREATE INDEX tasksReady ON tasks (lane, priority, position) WHERE state = 'waiting' AND retryAt = 0;
CREATE INDEX tasksRetrying ON tasks (retryAt) WHERE retryAt > 0;
CREATE INDEX tasksInOrder ON tasks (priority, position);
CREATE INDEX tasksByState ON tasks (state, priority, position);
CREATE INDEX tasksByGroup ON tasks (groupId, priority, position);
CREATE INDEX tasksByPath ON tasks (path) WHERE path IS NOT NULL;

-- Byte ranges of a partial file that are known to be on disk.
CREATE TABLE segments (
  taskId INTEGER NOT NULL,
  start INTEGER NOT NULL,
  end INTEGER NOT NULL,
  PRIMARY KEY (taskId, start)
) WITHOUT ROWID;

CREATE TABLE history (
  id INTEGER PRIMARY KEY,
  kind TEXT NOT NULL,
  source TEXT NOT NULL,
  name TEXT NOT NULL,
  path TEXT,
  bytes INTEGER NOT NULL,
  state TEXT NOT NULL,
  error TEXT,
  finishedAt INTEGER NOT NULL,
  -- The name and the source folded for searching. Null for ASCII, which LIKE folds itself.
  foldedText TEXT
);

-- Tasks whose removal can still be undone.
CREATE TABLE removedTasks (
  removalId INTEGER NOT NULL,
  taskId INTEGER NOT NULL,
  groupId INTEGER NOT NULL,
  -- Set while a partial file holds the name.
  heldPath TEXT,
  record TEXT NOT NULL,
  PRIMARY KEY (removalId, taskId)
);
CREATE INDEX removedByGroup ON removedTasks (groupId);
CREATE INDEX removedByPath ON removedTasks (heldPath) WHERE heldPath IS NOT NULL;

-- Running totals, so that a summary costs the same for any number of tasks.
CREATE TABLE tallies (
  groupId INTEGER NOT NULL,
  state TEXT NOT NULL,
  tasks INTEGER NOT NULL,
  bytes INTEGER NOT NULL,
  totalBytes INTEGER NOT NULL,
  PRIMARY KEY (groupId, state)
) WITHOUT ROWID;

CREATE TRIGGER tallyAdded AFTER INSERT ON tasks BEGIN ${tally('new', '+')} END;
CREATE TRIGGER tallyChanged AFTER UPDATE OF groupId, state, bytes, totalBytes ON tasks
BEGIN ${tally('old', '-')} ${tally('new', '+')} END;
CREATE TRIGGER tallyRemoved AFTER DELETE ON tasks BEGIN ${tally('old', '-')} END;
`;

function tally(row: 'old' | 'new', sign: '+' | '-'): string {
  return `
    INSERT INTO tallies VALUES (
      ${row}.groupId, ${row}.state, ${sign}1, ${sign}${row}.bytes,
      ${sign}coalesce(${row}.totalBytes, ${row}.bytes)
    ) ON CONFLICT DO UPDATE SET
      tasks = tasks + excluded.tasks,
      bytes = bytes + excluded.bytes,
      totalBytes = totalBytes + excluded.totalBytes;`;
}

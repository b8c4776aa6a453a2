PRAGMA user_version = 3;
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
CREATE TABLE removedTasks (
  removalId INTEGER NOT NULL,
  taskId INTEGER NOT NULL,
  groupId INTEGER NOT NULL,
  -- Set while a partial file holds the name.
  heldPath TEXT,
  record TEXT NOT NULL,
  PRIMARY KEY (removalId, taskId)
);
CREATE TABLE tallies (
  groupId INTEGER NOT NULL,
  state TEXT NOT NULL,
  tasks INTEGER NOT NULL,
  bytes INTEGER NOT NULL,
  totalBytes INTEGER NOT NULL,
  PRIMARY KEY (groupId, state)
) WITHOUT ROWID;
CREATE TABLE syncPairs (id INTEGER PRIMARY KEY AUTOINCREMENT, pair TEXT NOT NULL);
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
CREATE TABLE locations (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL UNIQUE COLLATE NOCASE,
    address TEXT NOT NULL,
    login TEXT NOT NULL
  ) STRICT;
CREATE TABLE borrowedPasswords (account TEXT PRIMARY KEY) STRICT, WITHOUT ROWID;
INSERT INTO settings VALUES ('downloadDir', '"{{root}}/downloads"');
INSERT INTO settings VALUES ('maxTasks', '3');
INSERT INTO settings VALUES ('queues', '[{"name":"night","maxTasks":1,"speedLimit":1000000}]');
INSERT INTO settings VALUES ('retry', '{"backoff":"exponential","retries":2,"waitMs":1000}');
INSERT INTO settings VALUES ('rpc', '{"enabled":false,"port":6900,"allowRemote":false,"folders":[]}');
INSERT INTO settings VALUES ('theme', '"dark"');
INSERT INTO settings VALUES ('userAgent', '"Fixture/1"');
INSERT INTO groups VALUES (1, 'sluice get', 'collect', NULL, 0.0, NULL);
INSERT INTO groups VALUES (2, 'sluice get', 'collect', NULL, 0.0, '2900a3a713c9eba9208a1b26981036da763649736a48d349e9ef12097b6016a0');
INSERT INTO groups VALUES (3, 'sluice get', 'collect', NULL, 0.0, '{{key of the get command}}');
INSERT INTO groups VALUES (4, 'sluice copy', 'collect', NULL, 1048576.0, '{{key of the copy command}}');
INSERT INTO groups VALUES (5, 'sluice sync', 'collect', NULL, 0.0, NULL);
INSERT INTO groups VALUES (6, 'sluice sync', 'collect', NULL, 0.0, NULL);
INSERT INTO groups VALUES (7, 'sluice sync', 'collect', NULL, 0.0, NULL);
INSERT INTO groups VALUES (8, 'sluice sync', 'collect', NULL, 0.0, NULL);
INSERT INTO groups VALUES (9, 'sluice sync', 'collect', NULL, 0.0, NULL);
INSERT INTO tasks VALUES (1, 'download', 1, 'default', '{{server}}', 456777773, 1, 1.0, 'done', 'http://{{server}}/small.txt', 'small.txt', '{{root}}/downloads', '{"urls":["http://{{server}}/small.txt"],"environment":{"netrcFile":"/dev/null"}}', '{"retry":{}}', '{{root}}/downloads/small.txt', NULL, 14, 14, 14, NULL, NULL, 0, 0, '{"waiting":3,"connecting":38,"transferring":1,"verifying":3}', NULL, 1797982685012, 1797982685059);
INSERT INTO tasks VALUES (2, 'download', 2, 'default', '{{server}}', 31447709, 1, 2.0, 'failed', 'http://{{server}}/missing.txt', 'missing.txt', '{{root}}/downloads', '{"urls":["http://{{server}}/missing.txt"],"environment":{"netrcFile":"/dev/null"}}', '{"retry":{}}', NULL, NULL, 0, 0, NULL, '{"code":"not-found","message":"The file was not found on {{server}} (HTTP 404). Check the link.","retryable":false}', NULL, 1, 0, '{"waiting":5,"connecting":44,"transferring":0,"verifying":0}', '[{"at":1797982685251,"message":"The file was not found on {{server}} (HTTP 404). Check the link."}]', 1797982685201, 1797982685251);
INSERT INTO tasks VALUES (3, 'download', 3, 'default', '{{server}}', 515559071, 1, 3.0, 'paused', 'http://{{server}}/large.bin', 'large.bin', '{{root}}/downloads', '{"urls":["http://{{server}}/large.bin"],"environment":{"netrcFile":"/dev/null"},"secrets":["task/55904410-5a47-4a81-820c-de611c59d1b7"],"secretsOrigin":"http://{{server}}","connections":1}', '{"retry":{}}', '{{root}}/downloads/large.bin', '{"placement":{"path":"{{root}}/downloads/large.bin","partPath":"{{root}}/downloads/large.bin.sluice-part","replacesCtimeMs":null,"stamp":{"mtimeMs":1797982685533,"size":3145728}},"version":{"size":3145728,"etag":"\"1\"","lastModified":"Thu, 01 Jan 2026 00:00:00 GMT","mediaType":"application/octet-stream"},"versionLink":"{{fingerprint of the link}}","firstLink":"{{fingerprint of the link}}","digest":null}', 1048576, 1048576, 3145728, NULL, NULL, 0, 0, '{"waiting":2,"connecting":49,"transferring":48,"verifying":0}', NULL, 1797982685483, 1797982685583);
INSERT INTO tasks VALUES (4, 'copy', 4, 'default', '', 687746185, 1, 4.0, 'paused', '{{root}}/videos', 'videos', '{{root}}/stick', '{"parent":"{{root}}","name":"videos"}', '{"retry":{}}', '{{root}}/stick/videos', '{"name":"videos","isOwn":true,"staged":[["videos/film.bin",{"via":"videos/film.bin.4-cgvee.sluice-part","source":{"name":"film.bin","kind":"file","size":12582912,"mtimeMs":1767225600000,"mode":420,"revision":{{ctime videos/film.bin}},"id":"{{id videos/film.bin}}"},"resume":1060270}]]}', 1060294, 1060294, 12582936, NULL, NULL, 0, 0, '{"waiting":2,"connecting":142,"transferring":1018,"verifying":0}', NULL, 1797982685942, 1797982687105);
INSERT INTO tasks VALUES (5, 'sync', 5, 'default', '', 434673551, 1, 5.0, 'done', '{{root}}/laptop', 'Sync laptop', '{{root}}/drive', '{"folders":{"mode":"two-way","compare":"time","keepVersionsDays":null,"exclude":["*.tmp"],"skippedFolders":[],"minBytes":null,"maxBytes":null,"left":"{{root}}/laptop","right":"{{root}}/drive"},"options":{"allowMassDelete":false,"reset":false}}', '{"retry":{}}', '{{root}}/drive', NULL, 91, 91, 91, NULL, '6 copied, 2 new folders.', 0, 0, '{"waiting":13,"connecting":277,"transferring":27,"verifying":0}', '[{"at":1797982687863,"message":"6 copied, 2 new folders."}]', 1797982687547, 1797982687865);
INSERT INTO tasks VALUES (6, 'sync', 6, 'default', '', 464078521, 1, 6.0, 'done', '{{root}}/laptop', 'Sync laptop', '{{root}}/drive', '{"folders":{"mode":"two-way","compare":"time","keepVersionsDays":null,"exclude":["*.tmp"],"skippedFolders":[],"minBytes":null,"maxBytes":null,"left":"{{root}}/laptop","right":"{{root}}/drive"},"options":{"allowMassDelete":false,"reset":false}}', '{"retry":{}}', '{{root}}/drive', NULL, 43, 43, 43, NULL, '2 copied, 1 in conflict.', 0, 0, '{"waiting":2,"connecting":266,"transferring":25,"verifying":0}', '[{"at":1797982688388,"message":"2 copied, 1 in conflict."}]', 1797982688095, 1797982688389);
INSERT INTO tasks VALUES (7, 'sync', 7, 'default', '', 879209072, 1, 7.0, 'done', '{{root}}/laptop', 'Sync laptop', '{{root}}/drive', '{"folders":{"mode":"two-way","compare":"time","keepVersionsDays":null,"exclude":["*.tmp"],"skippedFolders":[],"minBytes":null,"maxBytes":null,"left":"{{root}}/laptop","right":"{{root}}/drive"},"options":{"allowMassDelete":false,"reset":false}}', '{"retry":{}}', '{{root}}/drive', NULL, 33, 33, 33, NULL, '2 copied, 1 moved, 1 deleted.', 0, 0, '{"waiting":1,"connecting":330,"transferring":32,"verifying":0}', '[{"at":1797982689043,"message":"2 copied, 1 moved, 1 deleted."}]', 1797982688680, 1797982689045);
INSERT INTO tasks VALUES (8, 'sync', 8, 'default', '', 300278062, 1, 8.0, 'done', '{{root}}/photos', 'Sync photos', '{{root}}/backup', '{"folders":{"mode":"mirror","compare":"time","keepVersionsDays":null,"exclude":[],"skippedFolders":[],"minBytes":null,"maxBytes":null,"left":"{{root}}/photos","right":"{{root}}/backup"},"options":{"allowMassDelete":false,"reset":false}}', '{"retry":{}}', '{{root}}/backup', NULL, 14, 14, 14, NULL, '2 copied, 1 new folder.', 0, 0, '{"waiting":1,"connecting":300,"transferring":16,"verifying":0}', '[{"at":1797982689621,"message":"2 copied, 1 new folder."}]', 1797982689304, 1797982689622);
INSERT INTO tasks VALUES (9, 'sync', 9, 'default', '', 1173238, 1, 9.0, 'done', '{{root}}/photos', 'Sync photos', '{{root}}/backup', '{"folders":{"mode":"mirror","compare":"time","keepVersionsDays":null,"exclude":[],"skippedFolders":[],"minBytes":null,"maxBytes":null,"left":"{{root}}/photos","right":"{{root}}/backup"},"options":{"allowMassDelete":false,"reset":false}}', '{"retry":{}}', '{{root}}/backup', NULL, 8, 8, 8, NULL, '1 copied.', 0, 0, '{"waiting":2,"connecting":131,"transferring":100,"verifying":0}', '[{"at":1797982690085,"message":"1 copied."}]', 1797982689844, 1797982690086);
INSERT INTO segments VALUES (3, 0, 1048576);
INSERT INTO history VALUES (1, 'download', 'http://{{server}}/small.txt', 'small.txt', '{{root}}/downloads/small.txt', 14, 'done', NULL, 1797982685059, NULL);
INSERT INTO history VALUES (2, 'download', 'http://{{server}}/missing.txt', 'missing.txt', NULL, 0, 'failed', '{"code":"not-found","message":"The file was not found on {{server}} (HTTP 404). Check the link.","retryable":false}', 1797982685251, NULL);
INSERT INTO history VALUES (3, 'sync', '{{root}}/laptop', 'Sync laptop', '{{root}}/drive', 91, 'done', NULL, 1797982687865, NULL);
INSERT INTO history VALUES (4, 'sync', '{{root}}/laptop', 'Sync laptop', '{{root}}/drive', 43, 'done', NULL, 1797982688389, NULL);
INSERT INTO history VALUES (5, 'sync', '{{root}}/laptop', 'Sync laptop', '{{root}}/drive', 33, 'done', NULL, 1797982689045, NULL);
INSERT INTO history VALUES (6, 'sync', '{{root}}/photos', 'Sync photos', '{{root}}/backup', 14, 'done', NULL, 1797982689622, NULL);
INSERT INTO history VALUES (7, 'sync', '{{root}}/photos', 'Sync photos', '{{root}}/backup', 8, 'done', NULL, 1797982690086, NULL);
INSERT INTO tallies VALUES (1, 'done', 1, 14, 14);
INSERT INTO tallies VALUES (1, 'running', 0, 0, 0);
INSERT INTO tallies VALUES (1, 'waiting', 0, 0, 0);
INSERT INTO tallies VALUES (2, 'failed', 1, 0, 0);
INSERT INTO tallies VALUES (2, 'running', 0, 0, 0);
INSERT INTO tallies VALUES (2, 'waiting', 0, 0, 0);
INSERT INTO tallies VALUES (3, 'paused', 1, 1048576, 3145728);
INSERT INTO tallies VALUES (3, 'running', 0, 0, 0);
INSERT INTO tallies VALUES (3, 'waiting', 0, 0, 0);
INSERT INTO tallies VALUES (4, 'paused', 1, 1060294, 12582936);
INSERT INTO tallies VALUES (4, 'running', 0, 0, 0);
INSERT INTO tallies VALUES (4, 'waiting', 0, 0, 0);
INSERT INTO tallies VALUES (5, 'done', 1, 91, 91);
INSERT INTO tallies VALUES (5, 'running', 0, 0, 0);
INSERT INTO tallies VALUES (5, 'waiting', 0, 0, 0);
INSERT INTO tallies VALUES (6, 'done', 1, 43, 43);
INSERT INTO tallies VALUES (6, 'running', 0, 0, 0);
INSERT INTO tallies VALUES (6, 'waiting', 0, 0, 0);
INSERT INTO tallies VALUES (7, 'done', 1, 33, 33);
INSERT INTO tallies VALUES (7, 'running', 0, 0, 0);
INSERT INTO tallies VALUES (7, 'waiting', 0, 0, 0);
INSERT INTO tallies VALUES (8, 'done', 1, 14, 14);
INSERT INTO tallies VALUES (8, 'running', 0, 0, 0);
INSERT INTO tallies VALUES (8, 'waiting', 0, 0, 0);
INSERT INTO tallies VALUES (9, 'done', 1, 8, 8);
INSERT INTO tallies VALUES (9, 'running', 0, 0, 0);
INSERT INTO tallies VALUES (9, 'waiting', 0, 0, 0);
INSERT INTO syncPairs VALUES (1, '{"name":"notes","setup":{"mode":"two-way","compare":"time","keepVersionsDays":null,"exclude":["*.tmp"],"skippedFolders":[],"minBytes":null,"maxBytes":null,"left":"{{root}}/laptop","right":"{{root}}/drive"},"schedule":null,"watch":false}');
INSERT INTO syncBonds VALUES (1, '{{root}}/drive', '{{root}}/laptop', '8f94a139', '{"marker":"61943936-bc82-4fd2-bd78-71395f562721","id":"{{id drive}}"}', '{"marker":"75a596d9-a60c-4d71-bd42-4a28cf69f11c","id":"{{id laptop}}"}', '[["*.tmp"],[],null,null]', '{"at":1797982689044,"error":null}');
INSERT INTO syncBonds VALUES (2, '{{root}}/backup', '{{root}}/photos', '2f3e4db6', '{"marker":"89632314-08c9-48da-86dc-0540379eb6b8","id":"{{id backup}}"}', '{"marker":null,"id":"{{id photos}}"}', '[[],[],null,null]', '{"at":1797982690085,"error":null}');
INSERT INTO syncFolders VALUES (1, '"Empty"', '', '');
INSERT INTO syncFolders VALUES (1, '"Ideas"', '["tea.txt",21,1767225600000.0005,420,{{ctime drive/Ideas/tea.txt}},"{{id drive/Ideas/tea.txt}}"]', '["tea.txt",21,1767225600000,420,{{ctime laptop/Ideas/tea.txt}},"{{id laptop/Ideas/tea.txt}}"]');
INSERT INTO syncFolders VALUES (1, '""', '["new.txt",18,1767484800000,420,{{ctime drive/new.txt}},"{{id drive/new.txt}}"]
["private.txt",11,1767225600000.0005,384,{{ctime drive/private.txt}},"{{id drive/private.txt}}"]
["report (conflict 2026-01-02 000000).txt",21,1767312000000,420,{{ctime drive/report (conflict 2026-01-02 000000).txt}},"{{id drive/report (conflict 2026-01-02 000000).txt}}"]
["report.txt",22,1767398400000.0005,420,{{ctime drive/report.txt}},"{{id drive/report.txt}}"]
["steady.txt",16,1767225600000.0005,420,{{ctime drive/steady.txt}},"{{id drive/steady.txt}}"]
["todo.txt",15,1767484800000.0005,420,{{ctime drive/todo.txt}},"{{id drive/todo.txt}}"]', '["new.txt",18,1767484800000.0005,420,{{ctime laptop/new.txt}},"{{id laptop/new.txt}}"]
["private.txt",11,1767225600000,384,{{ctime laptop/private.txt}},"{{id laptop/private.txt}}"]
["report (conflict 2026-01-02 000000).txt",21,1767312000000.0005,420,{{ctime laptop/report (conflict 2026-01-02 000000).txt}},"{{id laptop/report (conflict 2026-01-02 000000).txt}}"]
["report.txt",22,1767398400000,420,{{ctime laptop/report.txt}},"{{id laptop/report.txt}}"]
["steady.txt",16,1767225600000,420,{{ctime laptop/steady.txt}},"{{id laptop/steady.txt}}"]
["todo.txt",15,1767484800000,420,{{ctime laptop/todo.txt}},"{{id laptop/todo.txt}}"]');
INSERT INTO syncFolders VALUES (2, '""', '', '');
INSERT INTO syncFolders VALUES (2, '"2025"', '["a.jpg",8,1767312000000.0005,420,{{ctime backup/2025/a.jpg}},"{{id backup/2025/a.jpg}}"]
["b.jpg",7,1767225600000.0005,420,{{ctime backup/2025/b.jpg}},"{{id backup/2025/b.jpg}}"]', '["a.jpg",8,1767312000000,420,{{ctime photos/2025/a.jpg}},"{{id photos/2025/a.jpg}}"]
["b.jpg",7,1767225600000,420,{{ctime photos/2025/b.jpg}},"{{id photos/2025/b.jpg}}"]');
INSERT INTO syncRuns VALUES (1, 1, '{"left":"{{root}}/laptop","right":"{{root}}/drive","taskId":5,"foldsCase":false,"startedAt":1797982687836,"kind":"two-way","state":"done","totals":{"copy":6,"move":0,"delete":0,"conflict":0,"stamp":0,"make-folder":2,"remove-folder":0,"problem":0,"bytes":91},"error":null,"undone":false}');
INSERT INTO syncRuns VALUES (2, 1, '{"left":"{{root}}/laptop","right":"{{root}}/drive","taskId":6,"foldsCase":false,"startedAt":1797982688360,"kind":"two-way","state":"done","totals":{"copy":2,"move":0,"delete":0,"conflict":1,"stamp":0,"make-folder":0,"remove-folder":0,"problem":0,"bytes":43},"error":null,"undone":false}');
INSERT INTO syncRuns VALUES (3, 1, '{"left":"{{root}}/laptop","right":"{{root}}/drive","taskId":7,"foldsCase":false,"startedAt":1797982689002,"kind":"two-way","state":"done","totals":{"copy":2,"move":1,"delete":1,"conflict":0,"stamp":0,"make-folder":0,"remove-folder":0,"problem":0,"bytes":33},"error":null,"undone":false}');
INSERT INTO syncRuns VALUES (4, 2, '{"left":"{{root}}/photos","right":"{{root}}/backup","taskId":8,"foldsCase":false,"startedAt":1797982689602,"kind":"mirror","state":"done","totals":{"copy":2,"move":0,"delete":0,"conflict":0,"stamp":0,"make-folder":1,"remove-folder":0,"problem":0,"bytes":14},"error":null,"undone":false}');
INSERT INTO syncRuns VALUES (5, 2, '{"left":"{{root}}/photos","right":"{{root}}/backup","taskId":9,"foldsCase":false,"startedAt":1797982689995,"kind":"mirror","state":"done","totals":{"copy":1,"move":0,"delete":0,"conflict":0,"stamp":0,"make-folder":0,"remove-folder":0,"problem":0,"bytes":8},"error":null,"undone":false}');
INSERT INTO syncChanges VALUES (1, 0, 2, '[{"action":"make-folder","side":"right","path":"Empty","reason":"new"},{"action":"make-folder","side":"right","path":"Ideas","reason":"new"}]');
INSERT INTO syncChanges VALUES (1, 2, 8, '[{"action":"copy","side":"right","path":"old.txt","reason":"new","made":{"size":13,"mtimeMs":1767225600000.0005}},{"action":"copy","side":"right","path":"private.txt","reason":"new","made":{"size":11,"mtimeMs":1767225600000.0005}},{"action":"copy","side":"right","path":"report.txt","reason":"new","made":{"size":16,"mtimeMs":1767225600000.0005}},{"action":"copy","side":"right","path":"steady.txt","reason":"new","made":{"size":16,"mtimeMs":1767225600000.0005}},{"action":"copy","side":"right","path":"todo.txt","reason":"new","made":{"size":14,"mtimeMs":1767225600000.0005}},{"action":"copy","side":"right","path":"Ideas/café.txt","reason":"new","made":{"size":21,"mtimeMs":1767225600000.0005}}]');
INSERT INTO syncChanges VALUES (2, 0, 1, '[{"action":"conflict","side":"right","path":"report (conflict 2026-01-02 000000).txt","from":"report.txt","reason":"both-changed","made":{"size":21,"mtimeMs":1767312000000}}]');
INSERT INTO syncChanges VALUES (2, 1, 2, '[{"action":"copy","side":"left","path":"report (conflict 2026-01-02 000000).txt","reason":"both-changed","made":{"size":21,"mtimeMs":1767312000000.0005}}]');
INSERT INTO syncChanges VALUES (2, 2, 3, '[{"action":"copy","side":"right","path":"report.txt","reason":"both-changed","made":{"size":22,"mtimeMs":1767398400000.0005}}]');
INSERT INTO syncChanges VALUES (3, 0, 1, '[{"action":"delete","side":"right","path":"old.txt","reason":"deleted","batch":"2026-12-22T23-38-08.905Z-8f94a139"}]');
INSERT INTO syncChanges VALUES (3, 1, 2, '[{"action":"move","side":"right","path":"Ideas/tea.txt","from":"Ideas/café.txt","reason":"renamed","made":{"size":21,"mtimeMs":1767225600000.0005}}]');
INSERT INTO syncChanges VALUES (3, 2, 3, '[{"action":"copy","side":"left","path":"new.txt","reason":"new","made":{"size":18,"mtimeMs":1767484800000.0005}}]');
INSERT INTO syncChanges VALUES (3, 3, 4, '[{"action":"copy","side":"right","path":"todo.txt","reason":"changed","made":{"size":15,"mtimeMs":1767484800000.0005},"batch":"2026-12-22T23-38-08.905Z-8f94a139"}]');
INSERT INTO syncChanges VALUES (4, 0, 1, '[{"action":"make-folder","side":"right","path":"2025","reason":"new"}]');
INSERT INTO syncChanges VALUES (4, 1, 3, '[{"action":"copy","side":"right","path":"2025/a.jpg","reason":"new","made":{"size":7,"mtimeMs":1767225600000.0005}},{"action":"copy","side":"right","path":"2025/b.jpg","reason":"new","made":{"size":7,"mtimeMs":1767225600000.0005}}]');
INSERT INTO syncChanges VALUES (5, 0, 1, '[{"action":"copy","side":"right","path":"2025/a.jpg","reason":"differs","made":{"size":8,"mtimeMs":1767312000000.0005},"batch":"2026-12-22T23-38-09.984Z-2f3e4db6"}]');
INSERT INTO syncConflicts VALUES (1, 1, '{"foundAt":1797982688360,"holder":"second","sides":{"second":{"path":"report.txt","copyPath":"report (conflict 2026-01-02 000000).txt","edit":{"kind":"file","size":22,"mtimeMs":1767398400000}},"first":{"path":"report.txt","copyPath":"report (conflict 2026-01-02 000000).txt","edit":{"kind":"file","size":21,"mtimeMs":1767312000000}}}}');
INSERT INTO locations VALUES (1, 'nas', 'dav://grace@{{server}}/dav', '{"method":"password"}');
DELETE FROM sqlite_sequence;
INSERT INTO sqlite_sequence VALUES ('locations', 1);
INSERT INTO sqlite_sequence VALUES ('groups', 9);
INSERT INTO sqlite_sequence VALUES ('tasks', 9);
INSERT INTO sqlite_sequence VALUES ('syncPairs', 1);
INSERT INTO sqlite_sequence VALUES ('syncBonds', 2);
INSERT INTO sqlite_sequence VALUES ('syncRuns', 5);
INSERT INTO sqlite_sequence VALUES ('syncConflicts', 1);
CREATE INDEX tasksReady ON tasks (lane, priority, position) WHERE state = 'waiting' AND retryAt = 0;
CREATE INDEX tasksRetrying ON tasks (retryAt) WHERE retryAt > 0;
CREATE INDEX tasksInOrder ON tasks (priority, position);
CREATE INDEX tasksByState ON tasks (state, priority, position);
CREATE INDEX tasksByGroup ON tasks (groupId, priority, position);
CREATE INDEX tasksByPath ON tasks (path) WHERE path IS NOT NULL;
CREATE INDEX removedByGroup ON removedTasks (groupId);
CREATE INDEX removedByPath ON removedTasks (heldPath) WHERE heldPath IS NOT NULL;
CREATE TRIGGER tallyAdded AFTER INSERT ON tasks BEGIN 
    INSERT INTO tallies VALUES (
      new.groupId, new.state, +1, +new.bytes,
      +coalesce(new.totalBytes, new.bytes)
    ) ON CONFLICT DO UPDATE SET
      tasks = tasks + excluded.tasks,
      bytes = bytes + excluded.bytes,
      totalBytes = totalBytes + excluded.totalBytes; END;
CREATE TRIGGER tallyChanged AFTER UPDATE OF groupId, state, bytes, totalBytes ON tasks
BEGIN 
    INSERT INTO tallies VALUES (
      old.groupId, old.state, -1, -old.bytes,
      -coalesce(old.totalBytes, old.bytes)
    ) ON CONFLICT DO UPDATE SET
      tasks = tasks + excluded.tasks,
      bytes = bytes + excluded.bytes,
      totalBytes = totalBytes + excluded.totalBytes; 
    INSERT INTO tallies VALUES (
      new.groupId, new.state, +1, +new.bytes,
      +coalesce(new.totalBytes, new.bytes)
    ) ON CONFLICT DO UPDATE SET
      tasks = tasks + excluded.tasks,
      bytes = bytes + excluded.bytes,
      totalBytes = totalBytes + excluded.totalBytes; END;
CREATE TRIGGER tallyRemoved AFTER DELETE ON tasks BEGIN 
    INSERT INTO tallies VALUES (
      old.groupId, old.state, -1, -old.bytes,
      -coalesce(old.totalBytes, old.bytes)
    ) ON CONFLICT DO UPDATE SET
      tasks = tasks + excluded.tasks,
      bytes = bytes + excluded.bytes,
      totalBytes = totalBytes + excluded.totalBytes; END;
CREATE INDEX syncTasksByPair ON tasks (spec ->> 'pairId') WHERE kind = 'sync';
CREATE INDEX syncRunsByBond ON syncRuns (bondId);
CREATE INDEX syncConflictsByBond ON syncConflicts (bondId);

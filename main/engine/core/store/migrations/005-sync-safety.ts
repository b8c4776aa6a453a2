export const syncSafetyTables = `
-- The changes that a run was about to make. They stay until they have been compared with the disk.
CREATE TABLE syncIntents (runId INTEGER PRIMARY KEY, intents TEXT NOT NULL);

-- The times that folders had before a run wrote in them, many to a row.
CREATE TABLE syncFolderTimes (runId INTEGER NOT NULL, times TEXT NOT NULL);
CREATE INDEX syncFolderTimesByRun ON syncFolderTimes (runId);

-- A copy of the retention that is stored with the versions. Earlier releases stored none, so take
-- the longest that a task for these folders asked for. 1e9 stands for "for ever" in max().
ALTER TABLE syncBonds ADD COLUMN retention TEXT;
UPDATE syncBonds SET retention = (
  SELECT json_object('days', nullif(days, 1e9), 'maxBytes', NULL, 'setAt', 0) FROM (
    SELECT max(coalesce(spec ->> '$.folders.keepVersionsDays', 1e9)) AS days FROM tasks
    WHERE kind = 'sync' AND spec ->> 'undoes' IS NULL
      AND min(spec ->> '$.folders.left', spec ->> '$.folders.right') = min(first, second)
      AND max(spec ->> '$.folders.left', spec ->> '$.folders.right') = max(first, second)
  ) WHERE days IS NOT NULL
);
`;

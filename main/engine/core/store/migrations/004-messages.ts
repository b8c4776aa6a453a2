export const messageColumns = `
-- The notice as a catalogue key and parameters. The notice column keeps the English text.
ALTER TABLE tasks ADD COLUMN noticeTemplate TEXT;

-- The kind joins the lane, because syncs and transfers wait for different slots.
DROP INDEX tasksReady;
ALTER TABLE tasks DROP COLUMN lane;
ALTER TABLE tasks ADD COLUMN lane TEXT
  GENERATED ALWAYS AS (foregroundRun || ' ' || groupId || ' ' || kind || ' ' || host || ' ' || queue);
CREATE INDEX tasksReady ON tasks (lane, priority, position) WHERE state = 'waiting' AND retryAt = 0;
`;

import { queueTables } from './001-queue.ts';
import { syncTables } from './002-sync.ts';
import { locationTables } from './003-locations.ts';
import { messageColumns } from './004-messages.ts';
import { syncSafetyTables } from './005-sync-safety.ts';

/** Entry N takes a database from version N to N + 1. A released entry never changes. */
export const MIGRATIONS: readonly string[] = [
  queueTables,
  syncTables,
  locationTables,
  messageColumns,
  syncSafetyTables,
];

import { queueTables } from './001-queue.ts';

/** Entry N takes a database from version N to N + 1. A released entry never changes. */
export const MIGRATIONS: readonly string[] = [queueTables];

import type { TaskRecord } from './task-record.ts';

const JSON_COLUMNS = new Set([
  'spec',
  'options',
  'checkpoint',
  'error',
  'noticeTemplate',
  'timingsMs',
  'log',
]);

export type Row = Record<string, unknown>;

export function toColumn(column: string, value: unknown): unknown {
  return value !== null && JSON_COLUMNS.has(column) ? JSON.stringify(value) : value;
}

export function toRecord(row: Row): TaskRecord {
  for (const column of JSON_COLUMNS) {
    const text = row[column];
    if (typeof text === 'string') row[column] = JSON.parse(text);
  }
  return row as unknown as TaskRecord;
}

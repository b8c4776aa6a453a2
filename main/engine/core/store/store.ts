import type { Message } from '../../../../shared/messages/message.ts';
import { Connection } from './connection.ts';
import { GroupRepository } from './group-repository.ts';
import { HistoryRepository } from './history-repository.ts';
import { openDatabase } from './open-database.ts';
import { SegmentRepository } from './segment-repository.ts';
import { SettingsRepository } from './settings-repository.ts';
import { CountsRepository } from './counts-repository.ts';
import { TaskRepository } from './task-repository.ts';

export interface Store {
  sql: Connection;
  /** What opening the database has to tell the user. */
  notices: Message[];
  tasks: TaskRepository;
  groups: GroupRepository;
  counts: CountsRepository;
  segments: SegmentRepository;
  history: HistoryRepository;
  settings: SettingsRepository;
}

export function openStore(home: string, sqliteBinding?: string): Store {
  const { database, notices } = openDatabase(home, sqliteBinding);
  const sql = new Connection(database);
  return {
    sql,
    notices,
    tasks: new TaskRepository(sql),
    groups: new GroupRepository(sql),
    counts: new CountsRepository(sql),
    segments: new SegmentRepository(sql),
    history: new HistoryRepository(sql),
    settings: new SettingsRepository(sql),
  };
}

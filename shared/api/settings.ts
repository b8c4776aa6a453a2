import type { Message } from '../messages/message.ts';
import type { ErrorInfo } from '../errors.ts';
import { settingsSchema, type Settings } from '../settings.ts';
import { noParams, takes } from './method.ts';

export interface EngineInfo {
  home: string;
  /** What the user should be told at start, such as a damaged database that was set aside. */
  notices: string[];
  /** The same notices as catalogue keys and parameters. */
  noticeTemplates: Message[];
}

export const settingsMethods = {
  'settings.get': takes(noParams).returns<Settings>(),
  'settings.update': takes(settingsSchema.partial()).returns<Settings>(),
  'engine.info': takes(noParams).returns<EngineInfo>(),
};

export interface SettingsEvents {
  'settings.changed': Settings;
  /** The database cannot be written, so all work has stopped. The engine keeps trying. */
  'engine.stalled': ErrorInfo;
}

import type { Login } from '../../../../shared/api/locations.ts';
import type { ServerAddress } from '../../../../shared/server-address.ts';
import type { CallOptions } from '../../../base/net/call-options.ts';
import type { Capabilities, Entry, StagedFile, StageRequest, Stamp } from '../location.ts';

// What a protocol provides. Paths start at the top of the server, which is ''.

/** A server, and how to log in to it. */
export interface ServerAccount {
  /** Its `names` are empty. */
  address: ServerAddress;
  login: Login;
  secret: string | undefined;
  /** Of the saved location, if it is one. */
  locationId?: number | undefined;
}

/** One account's pooled connections. The methods follow the contract of `Location`. */
export interface Remote {
  readonly capabilities: Capabilities;
  /** Matches paths that the protocol cannot carry. */
  readonly unfitPath: RegExp;
  /** Names are stored as they are given, and a folder needs no parent. */
  readonly isObjectStore?: boolean;
  stat(path: string, call: CallOptions, followLink?: boolean): Promise<Entry | null>;
  /** Rejects unless it has all of the folder. The caller checks the names. */
  list(folder: string, call: CallOptions): Promise<Entry[]>;
  read(path: string, range: ReadRange, call: CallOptions): AsyncIterable<Uint8Array>;
  stage(request: StageRequest, call: CallOptions): Promise<StagedFile>;
  unstage(request: Pick<StageRequest, 'path' | 'via' | 'resume'>, call: CallOptions): Promise<void>;
  makeFolder(path: string, call: CallOptions, mode?: number): Promise<void>;
  stampFolder?(path: string, stamp: Stamp, call: CallOptions): Promise<void>;
  makeLink?(path: string, link: Entry, call: CallOptions): Promise<void>;
  move(from: string, to: string, call: CallOptions): Promise<boolean>;
  /** Whether a file that is replaced should stay where it is, and its old content be copied. */
  prefersCopy?(path: string): boolean;
  copy?(from: string, to: string, call: CallOptions): Promise<boolean>;
  remove(path: string, kind: Entry['kind'], call: CallOptions): Promise<void>;
  freeBytes?(folder: string, call: CallOptions): Promise<number | undefined>;
  close(): void;
}

export interface ReadRange {
  offset: number;
  /** The file's size, if it is known. Reading may stop there. */
  end: number | undefined;
}

/** A local name may hold bytes that are no text (see raw-names.ts). */
export const NOT_UNICODE = /\p{Cs}/u;

/** Whether a mode keeps the group or others from reading. */
export function isPrivate(mode: number | undefined): mode is number {
  return mode !== undefined && (mode & 0o044) !== 0o044;
}

/** For the step that gives a file its name: a pause must not leave its outcome unknown. */
export function unstoppable({ timeoutMs }: CallOptions): CallOptions {
  return { signal: new AbortController().signal, timeoutMs };
}

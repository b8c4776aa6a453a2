import type { Login } from '../../../../shared/api/locations.ts';
import type { ServerAddress } from '../../../../shared/server-address.ts';
import type { Call } from '../../../base/net/call-options.ts';
import type { Capabilities, Entry, StagedFile, StageRequest, Stamp } from '../location.ts';

// What a protocol provides. Paths start at the top of the server, which is ''.

/** A server, and how to log in to it. */
export interface Account {
  /** Its `names` are empty. */
  address: ServerAddress;
  login: Login;
  secret: string | undefined;
  /** Of the saved location, if it is one. */
  locationId?: number | undefined;
}

/** One account's pooled connections. The methods keep the promises of `Location`'s. */
export interface Remote {
  readonly capabilities: Capabilities;
  /** Matches paths that the protocol cannot carry. */
  readonly unfitPath: RegExp;
  stat(path: string, call: Call, followLink?: boolean): Promise<Entry | null>;
  /** Rejects unless it has all of the folder. The caller checks the names. */
  list(folder: string, call: Call): Promise<Entry[]>;
  read(path: string, range: ReadRange, call: Call): AsyncIterable<Uint8Array>;
  stage(request: StageRequest, call: Call): Promise<StagedFile>;
  unstage(request: Pick<StageRequest, 'path' | 'via' | 'resume'>, call: Call): Promise<void>;
  makeFolder(path: string, call: Call): Promise<void>;
  stampFolder?(path: string, stamp: Stamp, call: Call): Promise<void>;
  makeLink?(path: string, link: Entry, call: Call): Promise<void>;
  move(from: string, to: string, call: Call): Promise<boolean>;
  remove(path: string, kind: Entry['kind'], call: Call): Promise<void>;
  close(): void;
}

export interface ReadRange {
  offset: number;
  /** The file's size, if it is known. Reading may stop there. */
  end: number | undefined;
}

/** A local name may hold bytes that are no text (see raw-names.ts). */
export const NOT_UNICODE = /\p{Cs}/u;

/** For the step that gives a file its name: a pause must not leave its outcome unknown. */
export function unstoppable({ timeoutMs }: Call): Call {
  return { signal: new AbortController().signal, timeoutMs };
}

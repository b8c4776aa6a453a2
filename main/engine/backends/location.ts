import type { Checksum, ChecksumAlgorithm } from '../../../shared/checksum.ts';
import type { ErrorInfo } from '../../../shared/errors.ts';

export interface Address {
  /** In its usual form and without a secret, so it can be stored and shown. */
  text: string;
  /** What the per-host limit counts it under. */
  host: string;
  /** Its last name, or the server's where it has none. */
  name: string;
}

// Paths are relative to a location's root, with `/` between names. The root itself is ''.

export interface Entry {
  name: string;
  /** `other` is a device, a pipe, a socket, or something that could not be examined. */
  kind: 'file' | 'folder' | 'link' | 'other';
  size: number;
  mtimeMs: number;
  mode?: number | undefined;
  linkTarget?: string | undefined;
  /** Changes whenever the content does, even if size and time stay: an ETag, a change time. */
  revision?: string | number | undefined;
  /** Stays with a file or folder when it is renamed, and is never given to another. */
  id?: string | undefined;
  /** The server's word on the content. Trust a match only: encryption can change it. */
  hash?: Checksum | undefined;
  /** Why it could not be examined. It exists, so it must never be taken as deleted. */
  problem?: ErrorInfo;
}

/** All of a folder, or why not. Half a listing is an error. */
export type Listing = Entry[] | ErrorInfo;

export type Stamp = Pick<Entry, 'mtimeMs' | 'mode'>;

export interface Capabilities {
  /** Reading can start at any offset. */
  ranges: boolean;
  /** Otherwise a move is a copy and a removal, and a crash can leave both names. */
  atomicRename: boolean;
  setsTimes: boolean;
  timePrecisionMs: number;
  links: boolean;
  /** The kinds of `hash` that entries may have. */
  hashes?: ChecksumAlgorithm[];
  /** Whether names that differ only in case are one name. Left out where that is not known. */
  foldsCase?: boolean | undefined;
  /** Listings leave out names that start with a dot, though `stat` finds them. Known after a `stat`. */
  hidesDotNames?: boolean;
  /** How many files are worth moving at once. */
  parallelFiles: number;
}

export interface StageRequest extends Stamp {
  /** The final name. */
  path: string;
  /** Where the bytes wait meanwhile, on back ends that need a name for that. */
  via: string;
  size: number;
  /** What `flush` returned in an earlier run for this same content. */
  resume?: unknown;
}

/** A file on its way. Nothing appears under its final name before `publish`. */
export interface StagedFile {
  /** How many bytes an earlier run left. Writing continues there. */
  readonly offset: number;
  /** Appends. The chunk is lent until the promise settles. */
  write(chunk: Uint8Array): Promise<void>;
  /** Makes the bytes so far safe. Returns JSON that lets a later run go on from them. */
  flush(): Promise<unknown>;
  /** Does the slow part of finishing, so that `publish` is quick. */
  seal(): Promise<void>;
  /** Returns false if the name is taken and `replace` is not set. */
  publish(replace: boolean): Promise<boolean>;
  /** Frees its handle or connection. What was staged stays. */
  close(): Promise<void>;
}

/** A folder tree on some disk or server. Links are never followed. Failures are `SluiceError`s. */
export interface Location {
  readonly capabilities: Capabilities;
  /** Set where the tree is on this machine, which allows short cuts. */
  readonly localRoot?: string;
  /** For people: holds no secret. */
  describe(path: string): string;
  /** Null if nothing is there. */
  stat(path: string, signal: AbortSignal): Promise<Entry | null>;
  /** One listing for each folder. Entries agree with what `stat` says of them. */
  list(folders: string[], signal: AbortSignal): Promise<Listing[]>;
  /** Each chunk is lent until the next is asked for. Given the file's `size`, it may stop there. */
  read(path: string, offset: number, signal: AbortSignal, size?: number): AsyncIterable<Uint8Array>;
  stage(request: StageRequest, signal: AbortSignal): Promise<StagedFile>;
  /** Removes what `stage` left, if anything. */
  unstage(request: Pick<StageRequest, 'path' | 'via' | 'resume'>): Promise<void>;
  /** Its parent must exist. A folder that is already there is fine. */
  makeFolder(path: string, signal: AbortSignal): Promise<void>;
  /** Sets as much of a folder's time and mode as the back end can. */
  stampFolder(path: string, stamp: Stamp, signal: AbortSignal): Promise<void>;
  /** Fails if the name is taken. */
  makeLink(path: string, link: Entry, signal: AbortSignal): Promise<void>;
  /** Moves an entry of any kind. Returns false, and changes nothing, if `to` is taken. */
  move(from: string, to: string, signal: AbortSignal): Promise<boolean>;
  /** Removes a file, a link or an empty folder. */
  remove(path: string, kind: Entry['kind'], signal: AbortSignal): Promise<void>;
  /** Resolves once all changes so far would survive a power cut. */
  settle(): Promise<void>;
}

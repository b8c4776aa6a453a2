import type { Checksum, ChecksumAlgorithm } from '../../../shared/checksum.ts';
import type { ErrorInfo } from '../../../shared/errors.ts';
import type { NameRules } from '../../base/fs/name-rules.ts';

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
  /**
   * Only a mode that the disk or server really stores. Windows, FAT and S3 have none, and a copy
   * of such an entry keeps the mode of the file that it replaces, or gets the target's default.
   */
  mode?: number | undefined;
  linkTarget?: string | undefined;
  /** Changes whenever the content does, even if size and time stay: an ETag, a change time. */
  revision?: string | number | undefined;
  /** Stays with a file or folder when it is renamed, and is never given to another. */
  id?: string | undefined;
  /** Of a folder whose disk may have no birth times: the start of `id`, which alone will last. */
  idPrefix?: string;
  /** The server's word on the content. Trust a match only: encryption can change it. */
  hash?: Checksum | undefined;
  /** Of a local folder: its disk. It holds only while that disk stays mounted, so never store it. */
  device?: number | undefined;
  /** Another disk, or a bind mount, is mounted on this folder. */
  mountPoint?: true;
  /** Of a sparse file: how much space it takes. */
  allocatedBytes?: number;
  /** How many names the file has, if more than one. */
  hardLinks?: number;
  /** A cloud file that is not on this disk. Reading it downloads it, so a scan must not. */
  placeholder?: true;
  /** Why it could not be examined. It exists, so it must never be taken as deleted. */
  problem?: ErrorInfo;
}

/** All of a folder, or why not. Half a listing is an error. */
export type Listing = Entry[] | ErrorInfo;

export interface Stamp extends Pick<Entry, 'mtimeMs' | 'mode'> {
  /** Between local folders: the full path of the one whose extended attributes are copied. */
  source?: string | undefined;
}

/** Tells a local root from the empty mount point, or the other disk, that later has its path. */
export interface RootPin {
  path: string;
  device: number;
  /** Left out where inode numbers change by themselves, as on FAT and many FUSE file systems. */
  inode: number | undefined;
  /** Disks that are mounted below it. */
  mounts?: RootPin[];
}

export interface LocalSource {
  /** The full path. */
  path: string;
  entry: Entry;
}

/** Name rules that are not known are left out. `Location.probe` finds out what it can. */
export interface Capabilities extends NameRules {
  /** Reading can start at any offset. */
  ranges: boolean;
  /** Otherwise a move is a copy and a removal, and a crash can leave both names. */
  atomicRename: boolean;
  setsTimes: boolean;
  timePrecisionMs: number;
  links: boolean;
  /** The kinds of `hash` that entries may have. */
  hashes?: ChecksumAlgorithm[];
  /** It stores POSIX modes. Where it does not, entries have no `mode`. */
  modes?: boolean | undefined;
  /** Listings leave out names that start with a dot, though `stat` finds them. Known after a `stat`. */
  hidesDotNames?: boolean;
  /** How many files are worth moving at once. */
  parallelFiles: number;
}

export interface StageRequest extends Pick<Entry, 'mtimeMs' | 'mode'> {
  /** The final name. */
  path: string;
  /** Where the bytes wait meanwhile, on back ends that need a name for that. */
  via: string;
  size: number;
  /** What `flush` returned in an earlier run for this same content. */
  resume?: unknown;
  /** The site that the content comes from. A local file is marked as downloaded from there. */
  origin?: string | undefined;
  /** Given to a local target, which then clones the file or offers `copyFromSource`. */
  localSource?: LocalSource;
  /** What fits is worth keeping, so the file is started even if all of it cannot fit. */
  keepsPartial?: boolean | undefined;
}

/** A file on its way. Nothing appears under its final name before `publish`. */
export interface StagedFile {
  /** How many bytes an earlier run left. Writing continues there. */
  readonly offset: number;
  /** Appends. The chunk is lent until the promise settles. */
  write(chunk: Uint8Array): Promise<void>;
  /** Appends up to `maxBytes` from `localSource`, and any holes. Returns how far the file grew. */
  copyFromSource?: ((maxBytes: number) => Promise<number>) | undefined;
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
  /** Set by a local `probe`, for the workers that write there. */
  readonly pin?: RootPin | undefined;
  /** For people: holds no secret. */
  describe(path: string): string;
  /**
   * Completes `capabilities` from the root, which must exist, and writes nothing. It also pins the
   * root: from then on, a change fails with `root-changed` if the path leads to another folder.
   */
  probe?(signal: AbortSignal): Promise<void>;
  /** Pins a disk that is mounted below the probed root in the same way. */
  pinMount?(folder: string): Promise<void>;
  /** Rejects with `root-changed` unless the root is still the one that `probe` saw. */
  checkRoot?(): Promise<void>;
  /** The free space of the disk that holds a folder. Undefined if that is not known. */
  freeBytes?(folder: string, signal: AbortSignal): Promise<number | undefined>;
  /** Null if nothing is there. */
  stat(path: string, signal: AbortSignal): Promise<Entry | null>;
  /** One listing for each folder. Entries agree with what `stat` says of them. */
  list(folders: string[], signal: AbortSignal): Promise<Listing[]>;
  /** Each chunk is lent until the next is asked for. Given the file's `size`, it may stop there. */
  read(path: string, offset: number, signal: AbortSignal, size?: number): AsyncIterable<Uint8Array>;
  stage(request: StageRequest, signal: AbortSignal): Promise<StagedFile>;
  /** Removes what `stage` left, if anything. */
  unstage(request: Pick<StageRequest, 'path' | 'via' | 'resume'>): Promise<void>;
  /**
   * Its parent must exist. A folder that is already there is fine, and keeps its mode. A new one
   * is never more open than `mode`, except to its owner.
   */
  makeFolder(path: string, signal: AbortSignal, mode?: number): Promise<void>;
  /** Sets as much of a folder's time and mode as the back end can. */
  stampFolder(path: string, stamp: Stamp, signal: AbortSignal): Promise<void>;
  /** Fails if the name is taken. */
  makeLink(path: string, link: Entry, signal: AbortSignal): Promise<void>;
  /** Moves an entry of any kind. Returns false, and changes nothing, if `to` is taken. */
  move(from: string, to: string, signal: AbortSignal): Promise<boolean>;
  /**
   * Copies a file on the server. Returns false if `to` is taken. Where it exists, an old version is
   * kept this way and then replaced in place, so that the file keeps its id and its shares.
   */
  copyWithin?(from: string, to: string, signal: AbortSignal): Promise<boolean>;
  /** Removes a file, a link or an empty folder. */
  remove(path: string, kind: Entry['kind'], signal: AbortSignal): Promise<void>;
  /** Gives a folder its parent's group and mode, if others may write to the parent. Best effort. */
  shareFolder?(path: string): Promise<void>;
  /** Makes entries that other programs wrote survive a power cut, with their folders. */
  flush?(paths: string[], signal?: AbortSignal): Promise<void>;
  /** Resolves once all changes so far would survive a power cut. */
  settle(): Promise<void>;
}

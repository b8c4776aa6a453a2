import type { Checksum, ChecksumAlgorithm } from '../../../shared/checksum.ts';
import type { Placement } from '../disk/destination.ts';
import type { Access } from '../net/http-client.ts';
import type { TaskContext } from '../queue/runner.ts';
import type { FileVersion } from './file-version.ts';

export interface PieceHashes {
  algorithm: ChecksumAlgorithm;
  length: number;
  hashes: string[];
}

/** Stored with the task: add fields, but never change what one means. */
export interface DownloadSpec extends Access {
  /** The user's link, then its mirrors. Where they disagree, the first is right. */
  urls: string[];
  name?: string | undefined;
  connections?: number | undefined;
  checksum?: Checksum | undefined;
  size?: number | undefined;
  pieces?: PieceHashes | undefined;
  /** For a video playlist. */
  maxHeight?: number | undefined;
}

/** Stored with the task, like the spec. */
export interface DownloadCheckpoint {
  placement: Placement;
  /** The version that the partial file holds. Its size is null if it cannot be continued. */
  version: FileVersion;
  /** A fingerprint of the link whose validators those are. */
  versionLink: string;
  /** A fingerprint of the first link, which tells when the user has given a new one. */
  firstLink: string;
  /** The checksum that the server sent with that version. */
  digest: Checksum | null;
}

export type DownloadContext = TaskContext<DownloadSpec, DownloadCheckpoint>;

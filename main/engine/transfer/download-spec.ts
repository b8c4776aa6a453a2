import type { Checksum, ChecksumAlgorithm } from '../../../shared/checksum.ts';
import type { Access } from '../credentials/request-options.ts';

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

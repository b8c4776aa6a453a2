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
  /** Saves whatever the link returns, even a web page or a playlist. */
  as?: 'file' | undefined;
  /** Bytes a second. */
  lowestSpeed?: number | undefined;
  /** For a video playlist. */
  maxHeight?: number | undefined;
}

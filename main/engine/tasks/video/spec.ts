import type { Placement } from '../../transfer/single/destination.ts';
import type { DownloadSpec } from '../../transfer/download-spec.ts';
import type { TaskContext } from '../../queue/task-runner.ts';
import type { Container } from './containers.ts';
import type { TrackName } from './hls/segments.ts';

/** Pieces of one track that play without a break, as they lie in the partial file. */
export interface SegmentSpan {
  track: TrackName;
  container: Container;
  start: number;
  end: number;
  seconds: number;
  /** Of MPEG-TS: which streams it has. */
  layout?: string | undefined;
}

/** How far the partial file has got. It holds the main track, and then any separate sound. */
export interface Assembly {
  pieces: number;
  /** Where the last of them starts. */
  lastStart: number;
  runs: SegmentSpan[];
}

/** Stored with the task: add fields, but never change what one means. */
export interface HlsCheckpoint {
  placement: Placement;
  /** A digest of the playlists' shape. Their links may change, as signed ones do. */
  shape: string;
  assembly: Assembly;
  /** A second partial file, for what is made from the first. */
  scratchPath: string | null;
  /** Set once the result is on disk: as the scratch file, or else as the start of the first. */
  resultBytes: number | null;
}

export type HlsContext = TaskContext<DownloadSpec, HlsCheckpoint>;

export const EMPTY_ASSEMBLY: Assembly = { pieces: 0, lastStart: 0, runs: [] };

export function bytesOf({ runs }: Assembly): number {
  return runs.at(-1)?.end ?? 0;
}
